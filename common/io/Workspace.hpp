#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>

#include "common/ProgressSink.hpp"
#include "common/io/FileSystem.hpp"

namespace common {

inline constexpr std::size_t kMinBudgetBytes = 64 << 10;

/// What an algorithm that spills may use.
struct Workspace {
  FileSystem& files;
  std::size_t budget_bytes = kMinBudgetBytes;
  std::size_t threads = 1;
  std::string temporary_directory;
  ProgressSink progress = ignore_progress;
  /// Is told the directory whenever a temporary file is made there. Any thread may call it.
  std::function<void(const std::string&)> on_spill = [](const std::string&) {};

  /// `threads`, unless their stacks and scratch space would be too much for the budget.
  std::size_t usable_threads() const {
    return std::min(threads, std::clamp<std::size_t>(budget_bytes >> 22, 4, 256));
  }
};

}  // namespace common
