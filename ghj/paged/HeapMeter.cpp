#include "ghj/paged/HeapMeter.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

#ifdef __APPLE__
#include <malloc/malloc.h>
#define malloc_usable_size malloc_size
#else
#include <malloc.h>
#endif

namespace {

/// Counts this thread's allocations for as long as it lives.
struct Meter {
  static constinit inline thread_local Meter* active = nullptr;

  Meter() { active = this; }
  Meter(const Meter&) = delete;
  Meter& operator=(const Meter&) = delete;
  ~Meter() { active = nullptr; }

  std::int64_t bytes = 0;
  std::int64_t peak_bytes = 0;
};

void* allocate(std::size_t size) noexcept {
  void* block = std::malloc(std::max<std::size_t>(size, 1));
  if (Meter* meter = Meter::active) {
    meter->bytes += static_cast<std::int64_t>(malloc_usable_size(block));
    meter->peak_bytes = std::max(meter->peak_bytes, meter->bytes);
  }
  return block;
}

/// Inlined into a `delete`, its `free` would look to the compiler like a mistake.
[[gnu::noinline]] void release(void* block) noexcept {
  if (Meter* meter = Meter::active) {
    meter->bytes -= static_cast<std::int64_t>(malloc_usable_size(block));
  }
  std::free(block);
}

}  // namespace

std::uint64_t ghj::paged::measure_peak_heap_bytes(const std::function<void()>& work) {
  Meter meter;
  work();
  return static_cast<std::uint64_t>(meter.peak_bytes);
}

// The library's array forms call these, but a sanitizer's do not, so all are replaced.

void* operator new(std::size_t size) {
  if (void* block = allocate(size)) return block;
  throw std::bad_alloc();
}
void* operator new[](std::size_t size) { return operator new(size); }
void* operator new(std::size_t size, const std::nothrow_t&) noexcept { return allocate(size); }
void* operator new[](std::size_t size, const std::nothrow_t&) noexcept { return allocate(size); }

void operator delete(void* block) noexcept { release(block); }
void operator delete[](void* block) noexcept { release(block); }
void operator delete(void* block, std::size_t) noexcept { release(block); }
void operator delete[](void* block, std::size_t) noexcept { release(block); }
