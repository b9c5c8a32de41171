#pragma once

#include <cstdint>

#include "ghj/paged/Layout.hpp"

// What the course promises a join, and allows it. Each function throws common::UsageError for
// sizes that break the promises.

namespace ghj::paged {

struct Limits {
  std::uint64_t reads;
  std::uint64_t writes;
  std::uint64_t heap_bytes;  ///< Beyond the buffer.
};

/// 0 < P_R <= P_S <= kMaxTablePages
void check_tables(Layout layout);

/// B >= 3
void check_nested_loop_sizes(Layout layout, int frames);
Limits nested_loop_limits(Layout layout, int frames);

/// B >= 2 + sqrt(P_R + P_S)
void check_two_pass_sizes(Layout layout, int frames);
Limits two_pass_limits(Layout layout, int frames);

}  // namespace ghj::paged
