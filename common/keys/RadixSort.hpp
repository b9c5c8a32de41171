#pragma once

#include <cstdint>
#include <span>

#include "common/system/Buffer.hpp"

namespace common {

/// Sorts ascending, and takes no heap. `scratch` may have any size; it serves best when it and as
/// many keys fit in the processor's cache.
///
/// Keys that outnumber the scratch are partitioned in place by their highest differing byte, as in
/// American flag sort. The others go through it in two counting passes, which order them by a few
/// more bits than it takes to number them. Keys that tie on those are sorted in the same way.
void radix_sort(std::span<std::uint64_t> keys, std::span<std::uint64_t> scratch);

/// The same, with as much scratch as keys.
void radix_sort(std::span<std::uint64_t> keys, Buffer& scratch);

/// The same, with a little scratch on the stack.
void radix_sort(std::span<std::uint64_t> keys);

}  // namespace common
