#pragma once

#include <cstddef>
#include <functional>

namespace common {

/// A task's place in the order in which a pipeline's tasks were taken.
class Turn {
 public:
  /// Returns once every earlier task has passed. Unwinds the task if one of them failed.
  virtual void wait() = 0;
  /// Lets later tasks go ahead. A task passes when it ends, if not before.
  virtual void pass() = 0;

 protected:
  ~Turn() = default;
};

/// The turn of work that runs by itself.
class OnlyTurn final : public Turn {
 public:
  void wait() override {}
  void pass() override {}
};

/// On up to `threads` threads, repeats `take` and then `work` until a `take` returns false. Only
/// one `take` runs at a time. Both get the number of their thread. The first task runs alone, so a
/// small input starts no thread; then each starts when the one before it has found work. Of the
/// tasks that throw, the earliest one's exception is rethrown.
void run_pipeline(std::size_t threads, const std::function<bool(std::size_t, Turn&)>& take,
                  const std::function<void(std::size_t, Turn&)>& work);

/// The same, with one thread for each of `workers`, which hold the threads' scratch space.
template <typename Workers, typename Take, typename Work>
void run_workers(Workers&& workers, Take take, Work work) {
  run_pipeline(
      workers.size(), [&](std::size_t thread, Turn& turn) { return take(workers[thread], turn); },
      [&](std::size_t thread, Turn& turn) { work(workers[thread], turn); });
}

/// Calls `work` with the number of a thread and of a task, for each of `tasks` tasks. These may be
/// few and large, so the threads start at once.
void run_in_parallel(std::size_t threads, std::size_t tasks,
                     const std::function<void(std::size_t, std::size_t)>& work);

/// Keeps the scratch space of two threads out of one cache line.
inline constexpr std::size_t kCacheLineBytes = 128;

}  // namespace common
