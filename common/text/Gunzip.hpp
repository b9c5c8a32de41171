#pragma once

#include <string_view>

namespace common {

inline constexpr std::string_view kGzipSignature = "\x1f\x8b";

}  // namespace common
