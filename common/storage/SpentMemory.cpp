#include "common/storage/SpentMemory.hpp"

#include <utility>

#include "common/system/Region.hpp"

namespace common {

void SpentMemory::give_back(const char* end) {
  const char* start = kept_ + std::exchange(to_boundary_, 0);
  const std::size_t size = static_cast<std::size_t>(end - start) / kStepBytes * kStepBytes;
  discard_pages({start, size});
  kept_ = start + size;
}

}  // namespace common
