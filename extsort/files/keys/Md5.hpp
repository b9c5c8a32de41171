#pragma once

#include <array>
#include <string_view>

namespace extsort::files {

/// The digest of RFC 1321. GNU sort shuffles by it, so the same --random-source gives the same
/// order here. It guards no secret.
std::array<char, 16> md5(std::string_view bytes);

}  // namespace extsort::files
