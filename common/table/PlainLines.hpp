#pragma once

#include <memory>

#include "common/table/OutputLink.hpp"
#include "common/text/TextDecoder.hpp"

namespace common {

struct PlainLines {
  std::unique_ptr<Source> source;
  bool decoded = false;  ///< It is text, in UTF-8, and a CR before an LF is no part of a line.
};

/// Opens lines that are bytes unless `options` name an encoding. They are decompressed if the name
/// and the first bytes both call for it; what only looks compressed or like UTF-16 gets a note. But
/// if `output` has a model, compression and encoding are sniffed from the first bytes alone.
PlainLines open_lines(std::unique_ptr<Source> source, const TextOptions& options, char terminator,
                      OutputLink output);

}  // namespace common
