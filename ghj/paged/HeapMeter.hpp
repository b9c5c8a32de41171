#pragma once

#include <cstdint>
#include <functional>

namespace ghj::paged {

/// Runs `work`, and returns the most that this thread added to the heap at any moment of it, in the
/// sizes that the allocator really gave. Calls must not nest.
///
/// It counts in the program's `operator new` and `operator delete`. At other times, and on other
/// threads, those only test a thread-local pointer.
std::uint64_t measure_peak_heap_bytes(const std::function<void()>& work);

}  // namespace ghj::paged
