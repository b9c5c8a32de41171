#include "linhash/index/batch/Removal.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "common/keys/MurmurHash.hpp"

namespace linhash::index {
namespace {

constexpr std::size_t kLongChainPages = 64;
constexpr std::size_t kMaxHotKeys = 256;

/// The key of a request in the temporary index.
class WaitingKey {
 public:
  WaitingKey(std::uint64_t id, std::string_view value) : words_{id, common::murmur_hash(value)} {}
  std::string_view bytes() const {
    return {reinterpret_cast<const char*>(words_.data()), sizeof words_};
  }

 private:
  std::array<std::uint64_t, 2> words_;
};

}  // namespace

void Removal::apply(std::span<EntryLine> requests) {
  // A key's requests are brought together, so that they share one pass over its chain.
  if (!std::ranges::is_sorted(requests, {}, &EntryLine::key)) {
    std::ranges::stable_sort(requests, {}, &EntryLine::key);
  }
  std::vector<std::string_view> values;
  for (std::size_t i = 0; i < requests.size(); values.clear()) {
    const std::string_view key = requests[i].key;
    for (; i < requests.size() && requests[i].key == key && requests[i].value; ++i) {
      values.push_back(requests[i].value.value_or(""));
    }
    if (!values.empty()) {
      remove_values(key, values);
      continue;
    }
    if (const auto hot = hot_keys_.find(key); hot != hot_keys_.end()) settle(hot);
    absent_ += index_.remove(requests[i++].key) == 0;
  }
}

void Removal::remove_values(std::string_view key, std::span<const std::string_view> values) {
  auto hot = hot_keys_.find(key);
  if (hot == hot_keys_.end()) {
    if (values.size() == 1 || !index_.has_chain_beyond(key, kLongChainPages)) {
      absent_ += values.size() - index_.remove(key, values);
      return;
    }
    if (hot_keys_.size() == kMaxHotKeys) settle_all();
    hot = hot_keys_.emplace(key, HotKey{next_id_++}).first;
  }
  if (!waiting_)
    waiting_.emplace(workspace_, workspace_.temporary_directory, common::Access::kScratch);
  for (const std::string_view value : values) {
    waiting_->insert(WaitingKey(hot->second.id, value).bytes(), value);
  }
  hot->second.requests += values.size();
}

void Removal::settle(HotKeys::iterator hot) {
  // Merging its buckets as it empties would be work for nothing.
  waiting_->reserve(waiting_->volume());
  absent_ += hot->second.requests - index_.remove_if(hot->first, [&](std::string_view value) {
    return waiting_->remove(WaitingKey(hot->second.id, value).bytes(), value);
  });
  hot_keys_.erase(hot);
}

void Removal::settle_all() {
  while (!hot_keys_.empty()) settle(hot_keys_.begin());
}

std::uint64_t Removal::finish() {
  settle_all();
  return absent_;
}

}  // namespace linhash::index
