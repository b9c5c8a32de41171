#include "common/system/Prefault.hpp"

#include <sys/mman.h>

#include <cstdint>

namespace common {

void prefault([[maybe_unused]] std::span<char> memory, [[maybe_unused]] Background& thread) {
#ifdef MADV_POPULATE_WRITE
  // A step at a time, because the call holds up the other threads' changes to the address space.
  constexpr std::size_t kStepBytes = 2 << 20;
  if (memory.size() >= 2 * kStepBytes) {
    thread.finish();
    thread.start([memory] {
      std::size_t at = -reinterpret_cast<std::uintptr_t>(memory.data()) % kStepBytes;
      for (; at + kStepBytes <= memory.size(); at += kStepBytes) {
        ::madvise(memory.data() + at, kStepBytes, MADV_POPULATE_WRITE);
      }
    });
  }
#endif
}

}  // namespace common
