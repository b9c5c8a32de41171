#pragma once

#include <atomic>
#include <string_view>
#include <vector>

#include "common/bytes/Bytes.hpp"
#include "linhash/batching/RecordOrder.hpp"
#include "linhash/index/Index.hpp"

// The values of keys, buffered until their keys' turn. An answer is each value after its size,
// and then `kAnswerEnd`.

namespace linhash::index {

inline constexpr std::uint32_t kAnswerEnd = ~std::uint32_t{0};

/// Visits the values of the answer that starts at `at`, and returns its end.
template <typename Visit>
const char* read_answer(const char* at, Visit visit) {
  for (;;) {
    const auto size = common::load<std::uint32_t>(at);
    at += sizeof size;
    if (size == kAnswerEnd) return at;
    visit({at, size});
    at += size;
  }
}

/// Memory for answers, from which threads take what they need.
class AnswerMemory {
 public:
  explicit AnswerMemory(std::size_t capacity_bytes) : memory_(capacity_bytes) {}

  /// Null if there is no room, and from then on.
  char* take(std::size_t bytes) {
    const std::size_t start = wanted_bytes_.fetch_add(bytes);
    return start + bytes <= memory_.size() ? memory_.data() + start : nullptr;
  }
  bool is_full() const { return wanted_bytes_ > memory_.size(); }

 private:
  common::Region memory_;
  std::atomic<std::size_t> wanted_bytes_ = 0;
};

/// The answers to some keys, in their order, in pieces.
class AnswerQueue {
 public:
  void push(std::string_view piece) { pieces_.push_back(piece); }

  /// Visits the values of the next answer. Returns false if there is none.
  template <typename Visit>
  bool pop(Visit visit) {
    if (unread_.empty()) [[unlikely]] {
      if (next_piece_ == pieces_.size()) return false;
      unread_ = pieces_[next_piece_++];
    }
    // The hardware prefetcher follows a few streams, but not hundreds.
    __builtin_prefetch(unread_.data() + 96);
    unread_ = {read_answer(unread_.data(), visit), unread_.end()};
    return true;
  }

 private:
  std::string_view unread_;
  std::size_t next_piece_ = 0;
  std::vector<std::string_view> pieces_;
};

/// One thread's work. It answers keys in the order of their pages, as many at a time as its scratch
/// space holds, and then puts the answers in the order of the keys.
class Answerer {
 public:
  Answerer(Index& index, std::size_t scratch_bytes);

  /// `keys` have their localities for tags, and lose them. Returns how many it answered: it stops
  /// when `memory` is full, or at an answer that is larger than the scratch space.
  std::uint64_t answer(const batching::Spool::Chunk& keys, AnswerMemory& memory,
                       AnswerQueue& queue);

 private:
  /// Answers `keys` into the scratch space, tags each with its answer's offset, and returns the
  /// size. If that exceeds the space, it stops and restores the keys' localities.
  std::size_t answer_by_page(const batching::Spool::Chunk& keys);
  /// Copies those answers to `out`.
  void copy_in_key_order(const batching::Spool::Chunk& keys, char* out) const;

  Index& index_;
  common::Region scratch_;
  std::size_t most_keys_;
  std::size_t piece_keys_ = most_keys_;  ///< Follows the size of the answers.
  batching::LocalitySorter sorter_{most_keys_};
};

}  // namespace linhash::index
