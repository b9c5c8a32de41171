#include "ghj/tables/keys/KeySample.hpp"

#include <algorithm>

namespace ghj::tables {
namespace {

constexpr std::uint64_t kSmallTableRows = 10'000;

}  // namespace

void KeySample::add(std::string_view rows, std::uint64_t row_count) {
  constexpr std::size_t kMaxBytes = 1 << 20;
  const std::scoped_lock lock(mutex_);
  std::uint64_t wanted = row_count * (kSmallTableRows / 8) / (rows_seen_ + row_count + 1) + 1;
  if (rows_seen_ < kSmallTableRows) wanted += kSmallTableRows - rows_seen_;
  rows_seen_ += row_count;
  for (const char* at = rows.begin(); at < rows.end() && wanted > 0; --wanted) {
    const Row row(at);
    at = row.end();
    if (rows_kept_ == kMaxRows || rows_.size() + row.key_bytes() > kMaxBytes) continue;
    row.append_without_text(rows_);
    ++rows_kept_;
  }
}

void KeySample::add_missing(std::string_view key, std::string_view spelling) {
  constexpr std::size_t kMaxKeys = 1000;
  constexpr std::size_t kMaxKeyBytes = 200;
  if (key.size() > kMaxKeyBytes || spelling.size() > kMaxKeyBytes) return;
  const std::scoped_lock lock(mutex_);
  if (missing_.size() < kMaxKeys && !missing_.contains(key)) missing_.emplace(key, spelling);
}

void KeySample::add_incomplete(std::uint64_t hash, std::uint64_t line) {
  const std::scoped_lock lock(mutex_);
  std::uint64_t& first_line = incomplete_.try_emplace(hash, line).first->second;
  first_line = std::min(first_line, line);
  if (incomplete_.size() <= kSmallTableRows) return;
  incomplete_.erase(incomplete_.rbegin()->first);
  highest_incomplete_ = incomplete_.rbegin()->first;
}

}  // namespace ghj::tables
