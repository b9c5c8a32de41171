#pragma once

#include <cstdint>
#include <span>

#include "common/system/Buffer.hpp"

namespace common {

/// Sorts keys that fit in the processor's cache, ascending, through as much room in `scratch`.
/// Unlike `sort_keys` it costs nothing to start, and its speed needs no vector instructions.
///
/// Two counting passes order the keys by the highest bits of their distance from the least, a few
/// more bits than it takes to number them. Keys that tie on those are sorted in the same way.
void radix_sort(std::span<std::uint64_t> keys, Buffer& scratch);

}  // namespace common
