#pragma once

#include <limits>

namespace ghj {

using uint = unsigned int;

inline constexpr uint RECORDS_PER_PAGE = 32;
inline constexpr uint MEM_SIZE_IN_PAGE = 16;
/// The disk grows as needed. The course's had 999 pages.
inline constexpr uint DISK_SIZE_IN_PAGE = std::numeric_limits<uint>::max();

}  // namespace ghj
