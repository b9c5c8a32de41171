#include "common/system/Region.hpp"

#include <sys/mman.h>
#include <unistd.h>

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

char* Region::map(char* place, std::size_t size_bytes) {
  const int flags =
      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | (place != nullptr ? MAP_FIXED : 0);
  void* const mapped = ::mmap(place, size_bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  char* const start = static_cast<char*>(mapped);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kSmallPagesBytes = 256 << 10;
  if (size_bytes > kSmallPagesBytes + kGuardBytes) {
    ::madvise(start + kSmallPagesBytes, size_bytes - kSmallPagesBytes, MADV_HUGEPAGE);
  }
#endif
  return start;
}

Region::Region(std::size_t size_bytes) {
  if (size_bytes == 0) return;
  bytes_ = {map(nullptr, size_bytes + kGuardBytes), size_bytes};
  ASAN_POISON_MEMORY_REGION(data() + size(), kGuardBytes);
}

void Region::discard_from(std::size_t offset) {
  const auto page_bytes = static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
  offset = (offset + page_bytes - 1) / page_bytes * page_bytes;
  if (offset < size()) map(data() + offset, size() - offset);
}

Region::~Region() {
  if (bytes_.empty()) return;
  ASAN_UNPOISON_MEMORY_REGION(data() + size(), kGuardBytes);
  ::munmap(data(), size() + kGuardBytes);
}

}  // namespace common
