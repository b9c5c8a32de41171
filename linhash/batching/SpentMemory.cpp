#include "linhash/batching/SpentMemory.hpp"

#include <utility>

#include "common/system/Region.hpp"

namespace linhash::batching {

void SpentMemory::discard_steps(const char* end) {
  const char* start = kept_ + std::exchange(to_boundary_, 0);
  const std::size_t size = static_cast<std::size_t>(end - start) / kStepBytes * kStepBytes;
  common::discard_pages({start, size});
  kept_ = start + size;
}

}  // namespace linhash::batching
