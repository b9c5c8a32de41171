#pragma once

#include <cstddef>
#include <new>

#include "ghj/paged/HeapMeter.hpp"

// Replaces `operator new` and `operator delete` for a whole program, so that the heap meter sees
// its allocations. One source file of such a program includes this, and no library does.
//
// The standard array forms call the plain ones, but a sanitizer's do not, so all are replaced. None
// may be inlined: Valgrind replaces them by their symbols, and must get both halves of each pair.

// NOLINTBEGIN(misc-definitions-in-headers): a replacement may not be declared inline.
[[gnu::noinline]] void* operator new(std::size_t size) {
  if (void* block = ghj::paged::metered_malloc(size)) return block;
  throw std::bad_alloc();
}
[[gnu::noinline]] void* operator new[](std::size_t size) { return operator new(size); }
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  return ghj::paged::metered_malloc(size);
}
[[gnu::noinline]] void* operator new[](std::size_t size, const std::nothrow_t&) noexcept {
  return ghj::paged::metered_malloc(size);
}

[[gnu::noinline]] void operator delete(void* block) noexcept { ghj::paged::metered_free(block); }
[[gnu::noinline]] void operator delete[](void* block) noexcept { ghj::paged::metered_free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t) noexcept {
  ghj::paged::metered_free(block);
}
[[gnu::noinline]] void operator delete[](void* block, std::size_t) noexcept {
  ghj::paged::metered_free(block);
}
// NOLINTEND(misc-definitions-in-headers)
