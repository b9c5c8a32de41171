#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <string_view>

#include "common/ProgressSink.hpp"
#include "common/cli/Command.hpp"

namespace common {

/// One line of progress on standard error, shown only on a terminal and only after the first
/// second. The destructor erases it.
class Progress {
 public:
  explicit Progress(const Context& context);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// See ProgressSink. Any thread may call it.
  void update(std::string_view phase, std::uint64_t done, std::uint64_t total);
  ProgressSink sink();

  /// Erases the line for good: for when results are about to appear on the same terminal.
  void stop();

 private:
  using Clock = std::chrono::steady_clock;

  const Context& context_;
  std::mutex mutex_;
  Clock::time_point next_update_;
  bool shown_ = false;
};

}  // namespace common
