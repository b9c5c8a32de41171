#pragma once

#include <functional>
#include <limits>
#include <queue>
#include <vector>

namespace extsort {

/// The values that replacement selection holds in memory (Ramakrishnan and Gehrke, section 13.3.1).
/// A value that arrives can still join the run being written, unless it is below the last one
/// taken. On random input, runs thus grow to about twice the size of the set.
class CurrentSet {
 public:
  std::size_t size() const { return thisRun.size() + nextRun.size(); }
  bool empty() const { return size() == 0; }
  /// Whether no value can extend the run.
  bool runIsOver() const { return thisRun.empty(); }

  /// Returns true if `value` has to wait for the next run.
  bool add(int value) {
    const bool waits = value < last;
    (waits ? nextRun : thisRun).push(value);
    return waits;
  }

  /// Removes the least value of the run, or starts the next run if this one is over.
  int take() {
    if (runIsOver()) thisRun.swap(nextRun);
    last = thisRun.top();
    thisRun.pop();
    return last;
  }

 private:
  using LeastOnTop = std::priority_queue<int, std::vector<int>, std::greater<>>;

  LeastOnTop thisRun;
  LeastOnTop nextRun;
  int last = std::numeric_limits<int>::min();
};

}  // namespace extsort
