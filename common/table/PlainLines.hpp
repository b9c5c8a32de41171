#pragma once

#include <memory>

#include "common/text/TextDecoder.hpp"

namespace common {

class FormattedOutput;

struct PlainLines {
  std::unique_ptr<Source> source;
  bool decoded = false;  ///< It is text, in UTF-8, and a CR before an LF is no part of a line.
};

/// Opens lines that are bytes unless `options` name an encoding. They are decompressed if the name
/// and the first bytes both call for it; what only looks compressed or like UTF-16 gets a note. But
/// if `output` is to have the form of an input, all are decompressed and decoded by their looks
/// alone.
PlainLines open_lines(std::unique_ptr<Source> source, const TextOptions& options, char terminator,
                      FormattedOutput* output);

}  // namespace common
