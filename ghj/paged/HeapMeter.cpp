#include "ghj/paged/HeapMeter.hpp"

#include <algorithm>
#include <cstdlib>

#ifdef __APPLE__
#include <malloc/malloc.h>
#define malloc_usable_size malloc_size
#else
#include <malloc.h>
#endif

namespace ghj::paged {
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

}  // namespace

void* metered_malloc(std::size_t size) noexcept {
  void* block = std::malloc(std::max<std::size_t>(size, 1));
  if (Meter* meter = Meter::active) {
    meter->bytes += static_cast<std::int64_t>(malloc_usable_size(block));
    meter->peak_bytes = std::max(meter->peak_bytes, meter->bytes);
  }
  return block;
}

void metered_free(void* block) noexcept {
  if (Meter* meter = Meter::active) {
    meter->bytes -= static_cast<std::int64_t>(malloc_usable_size(block));
  }
  std::free(block);
}

std::uint64_t measure_peak_heap_bytes(const std::function<void()>& work) {
  Meter meter;
  work();
  return static_cast<std::uint64_t>(meter.peak_bytes);
}

}  // namespace ghj::paged
