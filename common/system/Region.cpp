#include "common/system/Region.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <new>

// AddressSanitizer does not watch the ends of mapped memory unless it is told of them.
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size)
#define ASAN_UNPOISON_MEMORY_REGION(start, size)
#endif

namespace common {
namespace {

/// Mapping so little would cost more than using it.
constexpr std::size_t kMostHeapBytes = 8 << 10;
/// Mapped after each region, and never touched.
constexpr std::size_t kGuardBytes = 4096;
constexpr std::size_t kHugePageBytes = 2 << 20;

std::size_t page_bytes() { return static_cast<std::size_t>(::sysconf(_SC_PAGESIZE)); }

/// A huge page must be aligned to its size. So a region that can hold one has room to shift.
std::size_t mapped_bytes(std::size_t size_bytes) {
  return size_bytes + kGuardBytes + (size_bytes < kHugePageBytes ? 0 : kHugePageBytes);
}

}  // namespace

Region::Region(std::size_t size_bytes) {
  if (size_bytes == 0) return;
  if (size_bytes <= kMostHeapBytes) {
    start_ = std::calloc(size_bytes, 1);
    if (start_ == nullptr) throw std::bad_alloc();
    bytes_ = {static_cast<char*>(start_), size_bytes};
    return;
  }
  start_ = ::mmap(nullptr, mapped_bytes(size_bytes), PROT_READ | PROT_WRITE,
                  MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start_ == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  bytes_ = {static_cast<char*>(start_), size_bytes};
#ifdef MADV_HUGEPAGE
  if (size_bytes >= kHugePageBytes) {
    const std::size_t small_bytes = std::max<std::size_t>(page_bytes(), 16 << 10);
    const std::size_t shift =
        -reinterpret_cast<std::uintptr_t>(data() + small_bytes) % kHugePageBytes;
    bytes_ = {data() + shift, size_bytes};
    ::madvise(data() + small_bytes, size_bytes - small_bytes, MADV_HUGEPAGE);
  }
#endif
  ASAN_POISON_MEMORY_REGION(data() + size(), kGuardBytes);
}

Region::~Region() {
  if (size() <= kMostHeapBytes) {
    std::free(start_);
    return;
  }
  ASAN_UNPOISON_MEMORY_REGION(data() + size(), kGuardBytes);
  ::munmap(start_, mapped_bytes(size()));
}

void discard_pages(std::string_view part) {
  const std::size_t to_boundary = -reinterpret_cast<std::uintptr_t>(part.data()) % page_bytes();
  if (part.size() < to_boundary + page_bytes()) return;
  char* const start = const_cast<char*>(part.data()) + to_boundary;
  const std::size_t size = (part.size() - to_boundary) / page_bytes() * page_bytes();
#ifdef __linux__
  ::madvise(start, size, MADV_DONTNEED);
#else
  // Elsewhere that advice frees nothing.
  if (::mmap(start, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) !=
      start) {
    throw std::bad_alloc();
  }
#endif
}

}  // namespace common
