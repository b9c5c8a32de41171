#pragma once

namespace common {

#ifdef __x86_64__
template <typename Loop>
[[gnu::target("avx2"), gnu::flatten]] auto run_with_avx2(Loop loop) {
  return loop();
}
#endif

/// Runs `loop`, plain code that the compiler turns into vector instructions, with the widest ones
/// that pay on this processor.
template <typename Loop>
auto run_wide(Loop loop) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return run_with_avx2(loop);
#endif
  return loop();
}

}  // namespace common
