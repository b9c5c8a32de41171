#include "linhash/index/batch/Removal.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "common/keys/MurmurHash.hpp"

namespace linhash::index {
namespace {

constexpr std::size_t kLongChainPages = 64;
constexpr std::size_t kMaxHotKeys = 256;
/// So many passes cost far less than moving the values.
constexpr std::uint64_t kDirectPasses = 2;

/// The key of a value in the temporary index.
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
    if (hot_keys_.contains(key)) settle_hot_keys();
    absent_ += index_.remove(requests[i++].key) == 0;
  }
}

void Removal::remove_values(std::string_view key, std::span<const std::string_view> values) {
  auto hot = hot_keys_.find(key);
  if (hot == hot_keys_.end() && workspace_ && values.size() > 1 &&
      index_.has_chain_beyond(key, kLongChainPages)) {
    if (hot_keys_.size() == kMaxHotKeys) settle_hot_keys();
    hot = hot_keys_.emplace(key, HotKey{hot_keys_.size()}).first;
  }
  if (hot == hot_keys_.end() || ++hot->second.groups <= kDirectPasses) {
    absent_ += values.size() - index_.remove(key, values);
    return;
  }
  if (!waiting_) waiting_.emplace(*workspace_, Settings());
  for (const std::string_view value : values) {
    waiting_->add_request({WaitingKey(hot->second.id, value).bytes(), value});
  }
}

void Removal::settle_hot_keys() {
  if (waiting_) {
    std::vector<std::string_view> keys_by_id(hot_keys_.size());
    Batch moved(*workspace_, Settings());
    for (const auto& [key, hot] : hot_keys_) {
      if (hot.groups <= kDirectPasses) continue;
      keys_by_id[hot.id] = key;
      index_.scan(key, [&moved, id = hot.id](std::string_view /*key*/, std::string_view value) {
        moved.add_entry(WaitingKey(id, value).bytes(), value);
      });
      index_.remove(key);
    }
    Index values(Batch::pool_workspace(*workspace_), workspace_->temporary_directory,
                 common::Access::kScratch);
    moved.insert_into(values, /*replace=*/false);
    // A long chain there is copies of one value, and any of them will do.
    absent_ += waiting_->remove_from(values, /*defers_hot_keys=*/false);
    values.scan([&](std::string_view key, std::string_view value) {
      index_.insert(keys_by_id[common::load<std::uint64_t>(key.data())], value);
    });
  }
  waiting_.reset();
  hot_keys_.clear();
}

std::uint64_t Removal::finish() {
  settle_hot_keys();
  return absent_;
}

}  // namespace linhash::index
