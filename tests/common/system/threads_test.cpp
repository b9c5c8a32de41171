// Background and the pipeline on it, with threads and where the system allows none.

#include <gtest/gtest.h>
#include <pthread.h>

#include <atomic>
#include <future>
#include <numeric>
#include <stdexcept>
#include <thread>
#include <vector>

#include "common/system/Background.hpp"
#include "common/system/Pipeline.hpp"

namespace common {
namespace {

/// The parameter says whether threads can start.
class Threads : public testing::TestWithParam<bool> {
 protected:
#ifdef __GLIBC__
  void SetUp() override {
    pthread_getattr_default_np(&usual_);
    if (GetParam()) return;
    if (SANITIZED) GTEST_SKIP() << "the sanitizers need to map every stack";
    pthread_attr_t vast;
    pthread_attr_init(&vast);
    pthread_attr_setstacksize(&vast, std::size_t{1} << 60);
    pthread_setattr_default_np(&vast);
    pthread_attr_destroy(&vast);
  }
  void TearDown() override {
    pthread_setattr_default_np(&usual_);
    pthread_attr_destroy(&usual_);
  }
  pthread_attr_t usual_{};
#else
  void SetUp() override {
    if (!GetParam()) GTEST_SKIP() << "needs glibc to refuse threads";
  }
#endif
};
INSTANTIATE_TEST_SUITE_P(, Threads, testing::Bool(), [](const auto& info) {
  return std::string(info.param ? "Allowed" : "Refused");
});

TEST_P(Threads, TasksRunInOrderOnOneThread) {
  std::vector<int> order;
  std::vector<std::thread::id> threads;
  Background background;
  for (int task = 0; task < 3; ++task) {
    background.start([&, task] {
      order.push_back(task);
      threads.push_back(std::this_thread::get_id());
    });
  }
  for (int call = 0; call < 4; ++call) background.finish();
  EXPECT_EQ(order, (std::vector{0, 1, 2}));
  EXPECT_EQ(threads, std::vector(3, threads.at(0)));
  EXPECT_EQ(threads[0] != std::this_thread::get_id(), GetParam());
}

TEST_P(Threads, EachFinishThrowsWhatItsOwnTaskThrew) {
  bool has_run = false;
  Background background;
  background.start([] {});
  background.start([] { throw std::range_error("second"); });
  background.start([&] { has_run = true; });
  EXPECT_NO_THROW(background.finish());
  EXPECT_THROW(background.finish(), std::range_error);
  EXPECT_TRUE(background.finish_within(60'000));
  EXPECT_TRUE(has_run);
}

TEST_P(Threads, CancelForgetsErrorsAndLeavesItUsable) {
  bool has_run = false;
  Background background;
  background.start([] { throw std::range_error("forgotten"); });
  background.cancel();
  background.start([&] { has_run = true; });
  EXPECT_NO_THROW(background.finish());
  EXPECT_TRUE(has_run);
}

TEST_P(Threads, PipelineTasksGetTheirTurnsInOrder) {
  std::vector<int> task_of_thread(4);
  std::vector<int> order;
  int next = 0;
  run_pipeline(
      4, [&](std::size_t thread, Turn&) { return (task_of_thread[thread] = next++) < 500; },
      [&](std::size_t thread, Turn& turn) {
        turn.wait();
        order.push_back(task_of_thread[thread]);
      });
  std::vector<int> expected(500);
  std::iota(expected.begin(), expected.end(), 0);
  EXPECT_EQ(order, expected);
}

TEST_P(Threads, APipelineWithOneTaskStaysOnItsThread) {
  std::vector<std::size_t> takers;
  run_pipeline(
      4,
      [&](std::size_t thread, Turn&) {
        takers.push_back(thread);
        return takers.size() == 1;
      },
      [](std::size_t, Turn&) { std::this_thread::yield(); });
  EXPECT_EQ(takers, (std::vector<std::size_t>{0, 0}));
}

TEST_P(Threads, PipelineThrowsTheEarliestError) {
  try {
    run_in_parallel(4, 500, [](std::size_t, std::size_t task) {
      if (task >= 100) throw std::range_error(std::to_string(task));
    });
    FAIL() << "nothing was thrown";
  } catch (const std::range_error& error) {
    EXPECT_STREQ(error.what(), "100");
  }
}

TEST(BackgroundThreads, CanBeAskedWhetherATaskIsDone) {
  std::promise<void> release;
  const std::future<void> released = release.get_future();
  Background background;
  EXPECT_TRUE(background.finish_within(0));
  background.start([&] { released.wait(); });
  EXPECT_FALSE(background.finish_within(1));
  release.set_value();
  EXPECT_TRUE(background.finish_within(60'000));
}

TEST(BackgroundThreads, OutlastTheTaskThatIsRunning) {
  std::atomic<bool> has_begun = false;
  bool has_ended = false;
  {
    Background background;
    background.start([&] {
      has_begun = true;
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
      has_ended = true;
    });
    while (!has_begun) std::this_thread::yield();
  }
  EXPECT_TRUE(has_ended);
}

}  // namespace
}  // namespace common
