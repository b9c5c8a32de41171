#pragma once

#include <cstdint>
#include <span>

namespace common {

/// Sorts in place, ascending: with Highway's VQSort, which picks vector instructions at run time,
/// or else with a radix sort. Takes at most a few KiB of heap for each calling thread.
void sort_keys(std::span<std::uint64_t> keys);

}  // namespace common
