#pragma once

#include <functional>
#include <memory>

namespace common {

/// A thread that runs tasks in the order in which they were started. All threads of the programs
/// are of this kind. It starts with the first task; where the system allows no more threads, each
/// task runs in the `finish` that waits for it. (libc++'s std::async hangs there.)
///
/// One thread at a time may call it. Declare it after all that its tasks use.
class Background {
 public:
  Background();
  ~Background();

  void start(std::function<void()> task);

  /// Waits for the oldest task that it has not yet waited for, if any, and throws what that threw.
  void finish();
  /// The same, but returns false if the task is still running after so long.
  bool finish_within(int milliseconds);

  /// Waits for the task that is running, and forgets all tasks and their errors. So does the
  /// destructor.
  void cancel() noexcept;

 private:
  class Queue;
  std::unique_ptr<Queue> queue_;  ///< Made with the first task.
};

}  // namespace common
