#pragma once

#include <algorithm>
#include <cstddef>
#include <string>

#include "common/NoteSink.hpp"
#include "common/io/Workspace.hpp"

namespace common {

/// What work on stored files may use. Its budget is the cache.
struct StoreWorkspace : Workspace {
  NoteSink note = [](const std::string&) {};

  /// The same, with a budget of at most `bytes`.
  StoreWorkspace with_cache(std::size_t bytes) const {
    StoreWorkspace smaller = *this;
    smaller.budget_bytes = std::min(budget_bytes, bytes);
    return smaller;
  }
  /// For work that meets each page once, and so gains nothing from a large cache.
  StoreWorkspace for_one_pass() const { return with_cache(256 << 10); }
};

}  // namespace common
