#include "common/system/Background.hpp"

#include <future>
#include <system_error>
#include <thread>

namespace common {

struct Background::Task {
  explicit Task(const std::function<void()>& function) : work(function) {
    try {
      thread = std::thread([this] { work(); });
    } catch (const std::system_error&) {
      work();
    }
  }
  ~Task() {
    if (thread.joinable()) thread.join();
  }

  std::packaged_task<void()> work;
  std::future<void> result = work.get_future();
  std::thread thread;
};

Background::Background() = default;
Background::Background(const std::function<void()>& work) : task_(std::make_unique<Task>(work)) {}
Background::Background(Background&& other) noexcept = default;
Background& Background::operator=(Background&& other) noexcept = default;
Background::~Background() = default;

void Background::finish() {
  if (const std::unique_ptr<Task> task = std::move(task_)) task->result.get();
}

bool Background::finish_within(int milliseconds) {
  const std::chrono::milliseconds patience(milliseconds);
  if (task_ && task_->result.wait_for(patience) == std::future_status::timeout) return false;
  finish();
  return true;
}

}  // namespace common
