#pragma once

#include <functional>
#include <memory>

namespace common {

/// Work on another thread or, where the system allows none, work that is done at once. Destroying
/// it, or assigning to it, waits for the work. (libc++'s std::async hangs if it gets no thread.)
class Background {
 public:
  /// No work.
  Background();
  explicit Background(const std::function<void()>& work);
  Background(Background&& other) noexcept;
  Background& operator=(Background&& other) noexcept;
  ~Background();

  /// Waits for the work, and throws what it threw.
  void finish();
  /// The same, but returns false if the work takes longer than this.
  bool finish_within(int milliseconds);

 private:
  struct Task;
  std::unique_ptr<Task> task_;
};

}  // namespace common
