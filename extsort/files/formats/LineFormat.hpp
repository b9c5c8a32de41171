#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "common/text/TextDecoder.hpp"
#include "extsort/files/formats/Input.hpp"
#include "extsort/files/keys/LineKey.hpp"

namespace extsort::files {

struct LineOptions {
  std::vector<LineKey> keys;
  LineKey global;  ///< The ordering options given outside -k.
  std::optional<char> separator;
  char terminator = '\n';
  bool stable = false;
  bool unique = false;
  /// Lines are bytes, unless this names an encoding.
  common::TextOptions text;
};

/// Lines in the order of `LC_ALL=C sort`. Throws UsageError for options that conflict.
std::unique_ptr<Format> make_line_format(LineOptions options);

}  // namespace extsort::files
