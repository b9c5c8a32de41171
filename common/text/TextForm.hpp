#pragma once

#include <functional>
#include <string>

#include "common/compression/Compression.hpp"

namespace common {

/// How a text was saved, as far as reading it has shown.
struct TextForm {
  enum class Basis {
    kOnlyAscii,  ///< So far. A later byte may still show another encoding.
    kKnown,
    kGuess,
  };

  Compression compression = Compression::kNone;
  Ending ending = Ending::kClean;  ///< Of the compressed data.
  std::string encoding = "UTF-8";  ///< An iconv name.
  Basis basis = Basis::kKnown;
  bool has_mark = false;  ///< A byte-order mark.
  bool has_non_ascii = false;
};

/// Is told the form whenever more of it is known, and before the text that showed it is given out.
using FormSink = std::function<void(const TextForm&)>;

}  // namespace common
