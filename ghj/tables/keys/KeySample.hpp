#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <string_view>

#include "common/system/Buffer.hpp"
#include "ghj/tables/result/Row.hpp"

namespace ghj::tables {

/// What a join remembers of one table's keys, for its notes (see KeyNotes.hpp). It takes under two
/// MiB, whatever the table. Threads may add at once.
class KeySample {
 public:
  static constexpr std::size_t kMaxRows = 1 << 16;

  /// Takes all of a small table. Of a larger one it takes fewer rows the further it gets, but some
  /// from every chunk: two tables in opposite orders still have keys in common.
  void add(std::string_view rows, std::uint64_t row_count);
  /// A key that has a word such as NA in it, and may match.
  void add_missing(std::string_view key, std::string_view spelling);
  /// Whether `add_incomplete` would keep this hash. It takes no lock.
  bool wants_incomplete(std::uint64_t hash) const { return hash <= highest_incomplete_; }
  /// The hash of a key that matches nothing only because a part of it is empty. The lowest hashes
  /// are kept, so both tables keep the same keys, in whatever order threads add them.
  void add_incomplete(std::uint64_t hash, std::uint64_t line);

  /// How many rows the table has had so far, sampled or not.
  std::uint64_t rows_seen() const { return rows_seen_; }
  /// The sampled rows, without their text.
  std::string_view rows() const { return rows_.view(); }
  /// The spelling of each key from `add_missing`.
  const std::map<std::string, std::string, std::less<>>& missing() const { return missing_; }
  /// The first line of each hash from `add_incomplete`.
  const std::map<std::uint64_t, std::uint64_t>& incomplete() const { return incomplete_; }
  bool has_all_incomplete() const { return wants_incomplete(kHighestHash); }

  std::string first_key;  ///< As messages show it. Set by the one thread that reads the table.
  std::atomic<bool> has_other_header = false;  ///< A key is the other table's header.
  std::atomic<bool> has_unfolded = false;      ///< A key has letters that this build cannot fold.

 private:
  static constexpr std::uint64_t kHighestHash = ~std::uint64_t{0};

  std::mutex mutex_;
  std::uint64_t rows_seen_ = 0;
  std::size_t rows_kept_ = 0;
  common::Buffer rows_;
  std::map<std::string, std::string, std::less<>> missing_;
  std::map<std::uint64_t, std::uint64_t> incomplete_;
  std::atomic<std::uint64_t> highest_incomplete_ = kHighestHash;
};

}  // namespace ghj::tables
