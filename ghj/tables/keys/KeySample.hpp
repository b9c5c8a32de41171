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

/// What a join remembers of one table's keys, for its notes (see KeyNotes.hpp). It takes about a
/// MiB at most, whatever the table. Threads may add at once.
class KeySample {
 public:
  static constexpr std::size_t kMaxRows = 1 << 16;

  /// Takes all of a small table. Of a larger one it takes fewer rows the further it gets, but some
  /// from every chunk: two tables in opposite orders still have keys in common.
  void add(std::string_view rows, std::uint64_t row_count);
  /// A key that has a word such as NA in it, and may match.
  void add_missing(std::string_view key, std::string_view spelling);

  /// How many rows the table has had so far, sampled or not.
  std::uint64_t rows_seen() const { return rows_seen_; }
  /// The sampled rows, without their text.
  std::string_view rows() const { return rows_.view(); }
  /// The spelling of each key from `add_missing`.
  const std::map<std::string, std::string, std::less<>>& missing() const { return missing_; }

  std::string first_key;  ///< As messages show it. Set by the one thread that reads the table.
  std::atomic<bool> has_other_header = false;  ///< A key is the other table's header.
  std::atomic<bool> has_unfolded = false;      ///< A key has letters that this build cannot fold.

 private:
  std::mutex mutex_;
  std::uint64_t rows_seen_ = 0;
  std::size_t rows_kept_ = 0;
  common::Buffer rows_;
  std::map<std::string, std::string, std::less<>> missing_;
};

}  // namespace ghj::tables
