#include "common/system/Pipeline.hpp"

#include <algorithm>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <limits>
#include <mutex>
#include <utility>
#include <vector>

#include "common/system/Background.hpp"

namespace common {
namespace {

constexpr std::uint64_t kNoTask = std::numeric_limits<std::uint64_t>::max();

/// Unwinds a task that comes after one that failed.
class Cancelled : public std::exception {};

class Pipeline {
 public:
  using Take = std::function<bool(std::size_t, Turn&)>;
  using Work = std::function<void(std::size_t, Turn&)>;

  /// The first `tasks_alone` tasks start no thread.
  Pipeline(std::size_t threads, std::uint64_t tasks_alone, Take take, Work work)
      : take_(std::move(take)),
        work_(std::move(work)),
        tasks_alone_(tasks_alone),
        unpassed_(threads, kNoTask) {}

  void run() {
    run_thread(0);
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  struct Task final : Turn {
    Task(Pipeline& owner, std::size_t own_thread) : pipeline(owner), thread(own_thread) {}

    void wait() override {
      std::unique_lock lock(pipeline.state_mutex_);
      pipeline.changed_.wait(lock, [this] {
        return pipeline.failed_task_ < number ||
               *std::min_element(pipeline.unpassed_.begin(), pipeline.unpassed_.end()) >= number;
      });
      if (pipeline.failed_task_ < number) throw Cancelled();
    }

    void pass() override {
      {
        const std::scoped_lock lock(pipeline.state_mutex_);
        pipeline.unpassed_[thread] = kNoTask;
      }
      pipeline.changed_.notify_all();
    }

    Pipeline& pipeline;
    std::size_t thread;
    std::uint64_t number = 0;
  };

  void run_thread(std::size_t thread) {
    Task task(*this, thread);
    Background next;
    bool may_start_next = thread + 1 < unpassed_.size();
    while (take(task)) {
      if (task.number >= tasks_alone_ && std::exchange(may_start_next, false)) {
        next.start([=, this] { run_thread(thread + 1); });
      }
      attempt(task, [&] { work_(thread, task); });
      task.pass();
    }
    task.pass();
    next.finish();
  }

  bool take(Task& task) {
    const std::scoped_lock taking(take_mutex_);
    {
      const std::scoped_lock lock(state_mutex_);
      if (exhausted_ || failure_) return false;
      unpassed_[task.thread] = task.number = tasks_taken_++;
    }
    exhausted_ = true;
    attempt(task, [&] { exhausted_ = !take_(task.thread, task); });
    return !exhausted_;
  }

  template <typename Step>
  void attempt(const Task& task, Step step) {
    try {
      step();
    } catch (...) {
      const std::scoped_lock lock(state_mutex_);
      if (task.number > failed_task_) return;
      failed_task_ = task.number;
      failure_ = std::current_exception();
    }
  }

  Take take_;
  Work work_;
  std::uint64_t tasks_alone_;

  std::mutex take_mutex_;  ///< Locked before `state_mutex_`.
  bool exhausted_ = false;

  std::mutex state_mutex_;
  std::condition_variable changed_;
  std::vector<std::uint64_t> unpassed_;  ///< For each thread, its task, until that passes.
  std::uint64_t tasks_taken_ = 0;
  std::uint64_t failed_task_ = kNoTask;
  std::exception_ptr failure_;
};

}  // namespace

void run_pipeline(std::size_t threads, const std::function<bool(std::size_t, Turn&)>& take,
                  const std::function<void(std::size_t, Turn&)>& work) {
  Pipeline(threads, 1, take, work).run();
}

void run_in_parallel(std::size_t threads, std::size_t tasks,
                     const std::function<void(std::size_t, std::size_t)>& work) {
  std::vector<std::size_t> task_of_thread(threads);
  std::size_t next = 0;
  const auto take = [&](std::size_t thread, Turn&) {
    return (task_of_thread[thread] = next++) < tasks;
  };
  const auto run = [&](std::size_t thread, Turn&) { work(thread, task_of_thread[thread]); };
  if (tasks > 0) Pipeline(std::min(threads, tasks), 0, take, run).run();
}

}  // namespace common
