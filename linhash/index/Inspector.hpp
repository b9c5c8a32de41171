#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "linhash/index/Index.hpp"

namespace linhash::index {

struct Statistics {
  Header header;
  Scheme::Properties properties;
  double load_factor = 0;
  std::uint64_t directory_pages = 0;
  std::uint64_t bucket_pages = 0;  ///< Overflow pages included.
  std::uint64_t overflow_pages = 0;
  std::uint64_t value_pages = 0;
  std::map<std::uint64_t, std::uint64_t> chains;  ///< From a number of pages to that of buckets.
};

/// Looks at the structure of a whole index.
class Inspector {
 public:
  explicit Inspector(Index& index, common::ProgressSink progress = common::ignore_progress);

  Statistics statistics();

  /// Reads every page, and throws CorruptionError at the first of these that does not hold:
  ///  1. Each page has its checksum, and is in just one of: directory, bucket, value, free list.
  ///  2. Each entry is in the bucket of its hash, with the tag of its hash.
  ///  3. Chains keep the rules of Chain, and long values have their lengths.
  ///  4. The header's counts are true.
  ///  5. The scheme's own invariants.
  void check();

  /// Draws the directory and each bucket's keys. Returns how many buckets the textbook's extendible
  /// hashing would have split, where the guard against skew has let them overflow.
  std::uint64_t print(const std::function<void(std::string_view)>& write);

 private:
  void report_progress();
  bool overflows_by_guard(PageId head);

  Index& index_;
  IndexFile& file_;
  Scheme& scheme_;
  common::ProgressSink progress_;
  std::uint64_t pages_seen_ = 0;
};

}  // namespace linhash::index
