#pragma once

#include <string_view>

#include "common/system/Buffer.hpp"

namespace common {

/// The normalised key (see KeyBytes.hpp) for the order of GNU's `sort -V` since coreutils 9.2, in
/// which `chr2` comes before `chr10`. Only that of the empty text starts with 0x00.
void append_natural_key(Buffer& key, std::string_view text);

}  // namespace common
