#pragma once

#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

namespace common {

/// The heap of a k-way merge: one `Head` for each run, with the first by `ComesFirst` on top.
///
/// Unlike std::priority_queue it can replace its top, which is the step of a merge, and costs two
/// comparisons while the same run stays in front.
template <typename Head, typename ComesFirst = std::less<>>
class MergeHeap {
 public:
  explicit MergeHeap(ComesFirst comes_first = {}) : comes_first_(std::move(comes_first)) {}

  bool empty() const { return heads_.empty(); }
  const Head& top() const { return heads_.front(); }

  void push(Head head) {
    std::size_t hole = heads_.size();
    heads_.push_back(head);
    for (; hole > 0 && comes_first_(head, heads_[(hole - 1) / 2]); hole = (hole - 1) / 2) {
      heads_[hole] = heads_[(hole - 1) / 2];
    }
    heads_[hole] = head;
  }

  /// The top's run has moved on to `head`. The old top is not looked at.
  void replace_top(Head head) {
    std::size_t hole = 0;
    for (std::size_t child = 1; child < heads_.size(); child = 2 * hole + 1) {
      if (child + 1 < heads_.size() && comes_first_(heads_[child + 1], heads_[child])) ++child;
      if (!comes_first_(heads_[child], head)) break;
      heads_[std::exchange(hole, child)] = heads_[child];
    }
    heads_[hole] = head;
  }

  /// The top's run has ended.
  void pop() {
    const Head last = heads_.back();
    heads_.pop_back();
    if (!empty()) replace_top(last);
  }

 private:
  std::vector<Head> heads_;
  ComesFirst comes_first_;
};

}  // namespace common
