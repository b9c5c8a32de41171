#pragma once

#include <cstddef>
#include <string_view>

namespace common {

/// The start of some bytes that passes for Windows-1252.
struct WesternPrefix {
  std::size_t length = 0;
  std::string_view error;  ///< Why what follows does not; empty if it is too early to tell.
};

/// `whole` says that no more bytes follow.
WesternPrefix western_prefix(std::string_view bytes, bool whole);

}  // namespace common
