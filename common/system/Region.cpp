#include "common/system/Region.hpp"

#include <sys/mman.h>

#include <new>

namespace common {

Region::Region(std::size_t size_bytes) {
  if (size_bytes == 0) return;
  void* start = ::mmap(nullptr, size_bytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  bytes_ = {static_cast<char*>(start), size_bytes};
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kSmallPagesBytes = 256 << 10;
  if (size_bytes > kSmallPagesBytes) {
    ::madvise(data() + kSmallPagesBytes, size_bytes - kSmallPagesBytes, MADV_HUGEPAGE);
  }
#endif
}

Region::~Region() {
  if (!bytes_.empty()) ::munmap(data(), size());
}

}  // namespace common
