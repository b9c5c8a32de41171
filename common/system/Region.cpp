#include "common/system/Region.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <new>

// AddressSanitizer does not watch the ends of mapped memory unless it is told of them.
#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size)
#define ASAN_UNPOISON_MEMORY_REGION(start, size)
#endif

namespace common {

/// Mapped after each region, and never touched.
constexpr std::size_t kGuardBytes = 4096;

Region::Region(std::size_t size_bytes) {
  if (size_bytes == 0) return;
  void* start = ::mmap(nullptr, size_bytes + kGuardBytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  bytes_ = {static_cast<char*>(start), size_bytes};
  ASAN_POISON_MEMORY_REGION(data() + size(), kGuardBytes);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kSmallPagesBytes = 256 << 10;
  if (size_bytes > kSmallPagesBytes) {
    ::madvise(data() + kSmallPagesBytes, size_bytes - kSmallPagesBytes, MADV_HUGEPAGE);
  }
#endif
}

Region::~Region() {
  if (bytes_.empty()) return;
  ASAN_UNPOISON_MEMORY_REGION(data() + size(), kGuardBytes);
  ::munmap(data(), size() + kGuardBytes);
}

void discard_pages(std::string_view part) {
  const auto page_bytes = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
  const std::size_t to_boundary = -reinterpret_cast<std::uintptr_t>(part.data()) % page_bytes;
  if (part.size() < to_boundary + page_bytes) return;
  char* const start = const_cast<char*>(part.data()) + to_boundary;
  const std::size_t size = (part.size() - to_boundary) / page_bytes * page_bytes;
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
