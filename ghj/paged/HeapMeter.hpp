#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

namespace ghj::paged {

/// Runs `work`, and returns the most that this thread added to the heap at any moment of it, in the
/// sizes that the allocator really gave. Calls must not nest.
///
/// It counts only in a program that includes MeteredNew.hpp, and returns 0 in any other.
std::uint64_t measure_peak_heap_bytes(const std::function<void()>& work);

/// `malloc` and `free`, counted if this thread is measuring. If not, they only test a pointer.
void* metered_malloc(std::size_t size) noexcept;
void metered_free(void* block) noexcept;

}  // namespace ghj::paged
