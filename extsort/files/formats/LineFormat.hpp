#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "common/text/TextDecoder.hpp"
#include "extsort/files/formats/RecordFormat.hpp"
#include "extsort/files/keys/LineKey.hpp"

namespace extsort::files {

struct LineOptions {
  std::vector<LineKey> keys;
  LineKey global;  ///< The ordering options given outside -k.
  KeyRules rules;
  char terminator = '\n';
  std::size_t header_lines = 0;  ///< At the top of each input, which are no data.
  bool stable = false;
  bool unique = false;
  /// Lines are bytes, unless this names an encoding.
  common::TextOptions text;
};

/// Lines in the order of GNU sort. Throws UsageError for options that conflict.
/// `draw_salt` gives KeyRules::salt, and is called only if a key is random.
std::unique_ptr<RecordFormat> make_line_format(LineOptions options,
                                               const std::function<std::string()>& draw_salt);

}  // namespace extsort::files
