#pragma once

#include <cstddef>
#include <unordered_map>

#include "common/cli/Command.hpp"
#include "linhash/Events.hpp"
#include "linhash/IndexState.hpp"
#include "linhash/constants.hpp"

namespace linhash {

/// Follows the events of an index to count its buckets and their keys, for `--stats`.
class IndexCensus {
 public:
  /// Each event goes on to `narrator`.
  IndexCensus(const Config& config, const IndexState& start, Observer narrator);

  template <typename Event>
  void on(const Event& event) {
    count(event);
    narrator_.report(event);
  }

  void report(const common::Context& context) const;

 private:
  template <typename Event>
  void count(const Event& /*event*/) {}
  void count(const KeyInserted& event) { ++keys_in_[event.bucket]; }
  void count(const KeyDealt& event) { ++keys_in_[event.bucket]; }
  void count(const KeyRemoved& event) { keys_in_[event.bucket] -= event.found ? 1 : 0; }
  void count(const SplitBegun& /*event*/) { begin_split(next_); }
  void count(const BucketSplit& event) { begin_split(event.bucket); }
  void count(const SplitEnded& event) { next_ = event.next; }
  void count(const BucketDropped& event);
  void count(const BucketsMerged& event);
  void begin_split(std::size_t bucket);

  Observer narrator_;
  std::size_t page_size_;
  std::size_t buckets_;
  std::size_t next_;                                      ///< Of linear hashing.
  std::unordered_map<std::size_t, std::size_t> keys_in_;  ///< By bucket.
};

}  // namespace linhash
