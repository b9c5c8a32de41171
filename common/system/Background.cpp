#include "common/system/Background.hpp"

#include <chrono>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

namespace common {

class Background::Queue {
 public:
  Queue() {
    try {
      thread_ = std::thread([this] { serve(); });
    } catch (const std::system_error&) {
      // `finish` runs the tasks.
    }
  }

  ~Queue() {
    std::unique_lock lock(mutex_);
    is_cancelled_ = true;
    lock.unlock();
    changed_.notify_one();
    if (thread_.joinable()) thread_.join();
  }

  void start(std::function<void()> task) {
    std::unique_lock lock(mutex_);
    waiting_.push_back(std::move(task));
    ++unfinished_;
    lock.unlock();
    changed_.notify_one();
  }

  bool is_done_within(std::chrono::milliseconds patience) {
    std::unique_lock lock(mutex_);
    return unfinished_ == 0 || !thread_.joinable() ||
           changed_.wait_for(lock, patience, [this] { return !outcomes_.empty(); });
  }

  void finish() {
    std::unique_lock lock(mutex_);
    if (unfinished_ == 0) return;
    if (!thread_.joinable()) run_next(lock);
    changed_.wait(lock, [this] { return !outcomes_.empty(); });
    const std::exception_ptr failure = std::move(outcomes_.front());
    outcomes_.pop_front();
    --unfinished_;
    if (failure) std::rethrow_exception(failure);
  }

 private:
  void serve() {
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [this] { return is_cancelled_ || !waiting_.empty(); });
      if (is_cancelled_) return;
      run_next(lock);
      changed_.notify_one();
    }
  }

  void run_next(std::unique_lock<std::mutex>& lock) {
    const std::function<void()> task = std::move(waiting_.front());
    waiting_.pop_front();
    lock.unlock();
    std::exception_ptr failure;
    try {
      task();
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    outcomes_.push_back(std::move(failure));
  }

  std::mutex mutex_;  ///< Never held while a task runs.
  std::condition_variable changed_;
  std::deque<std::function<void()>> waiting_;
  std::deque<std::exception_ptr> outcomes_;  ///< Of the tasks that have run; null for success.
  std::size_t unfinished_ = 0;               ///< Those two kinds, and a task that is running.
  bool is_cancelled_ = false;
  std::thread thread_;
};

Background::Background() = default;
Background::~Background() = default;

void Background::start(std::function<void()> task) {
  if (!queue_) queue_ = std::make_unique<Queue>();
  queue_->start(std::move(task));
}

void Background::finish() {
  if (queue_) queue_->finish();
}

bool Background::finish_within(int milliseconds) {
  if (queue_ && !queue_->is_done_within(std::chrono::milliseconds(milliseconds))) return false;
  finish();
  return true;
}

void Background::cancel() noexcept { queue_.reset(); }

}  // namespace common
