#include "common/storage/SpentMemory.hpp"

#include <sys/mman.h>

#include <utility>

namespace common {

void SpentMemory::give_back(const char* end) {
  const char* start = kept_ + std::exchange(to_boundary_, 0);
  const std::size_t size = static_cast<std::size_t>(end - start) / kStepBytes * kStepBytes;
  ::madvise(const_cast<char*>(start), size, MADV_DONTNEED);
  kept_ = start + size;
}

}  // namespace common
