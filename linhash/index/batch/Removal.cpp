#include "linhash/index/batch/Removal.hpp"

#include <array>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/keys/MurmurHash.hpp"
#include "linhash/batching/BatchBudget.hpp"

namespace linhash::index {
namespace {

constexpr std::size_t kLongChainPages = 64;
constexpr std::size_t kMaxHotKeys = 256;
/// So many passes cost far less than moving the values.
constexpr std::uint64_t kDirectPasses = 2;

/// The key of a value in the temporary index.
class DeferredKey {
 public:
  DeferredKey(std::uint64_t id, std::string_view value) : words_{id, common::murmur_hash(value)} {}
  std::string_view bytes() const {
    return {reinterpret_cast<const char*>(words_.data()), sizeof words_};
  }

 private:
  std::array<std::uint64_t, 2> words_;
};

using Values = std::span<const std::string_view>;

/// A Batch::Remover that defers nothing.
std::uint64_t remove_now(Index& index, std::string_view key, Values values) {
  if (values.empty()) return index.remove(key) == 0 ? 1 : 0;
  return values.size() - index.remove(key, values);
}

class HotKeys {
 public:
  HotKeys(Index& index, common::StoreWorkspace workspace)
      : index_(index), workspace_(std::move(workspace)) {}

  /// A Batch::Remover. The requests that it defers are counted when they are applied.
  std::uint64_t remove(std::string_view key, Values values);
  /// Applies the deferred requests, and returns how many found nothing.
  std::uint64_t apply_deferred();

 private:
  struct HotKey {
    std::uint64_t id;
    std::uint64_t groups = 0;  ///< Of requests, so far.
  };

  Index& index_;
  common::StoreWorkspace workspace_;
  std::optional<Batch> deferred_;
  std::map<std::string, HotKey, std::less<>> keys_;
};

std::uint64_t HotKeys::remove(std::string_view key, Values values) {
  std::uint64_t absent = 0;
  auto hot = keys_.find(key);
  if (values.empty()) {
    if (hot != keys_.end()) absent = apply_deferred();
    return absent + remove_now(index_, key, values);
  }
  if (hot == keys_.end() && values.size() > 1 && index_.has_chain_beyond(key, kLongChainPages)) {
    if (keys_.size() == kMaxHotKeys) absent = apply_deferred();
    hot = keys_.emplace(key, HotKey{keys_.size()}).first;
  }
  if (hot == keys_.end() || ++hot->second.groups <= kDirectPasses) {
    return absent + remove_now(index_, key, values);
  }
  if (!deferred_) deferred_.emplace(workspace_, Settings());
  for (const std::string_view value : values) {
    deferred_->add_request({DeferredKey(hot->second.id, value).bytes(), value});
  }
  return absent;
}

std::uint64_t HotKeys::apply_deferred() {
  std::uint64_t absent = 0;
  if (deferred_) {
    std::vector<std::string_view> keys_by_id(keys_.size());
    Batch moved(workspace_, Settings());
    for (const auto& [key, hot] : keys_) {
      if (hot.groups <= kDirectPasses) continue;
      keys_by_id[hot.id] = key;
      index_.scan(key, [&moved, id = hot.id](std::string_view /*key*/, std::string_view value) {
        moved.add_entry(DeferredKey(id, value).bytes(), value);
      });
      index_.remove(key);
    }
    Index scratch(batching::BatchBudget(workspace_).index_pools(), workspace_.temporary_directory,
                  common::Access::kScratch);
    moved.insert_into(scratch, /*replace=*/false);
    // A long chain there is copies of one value, and any of them will do.
    absent = deferred_->remove_from(scratch, [&](std::string_view key, Values values) {
      return remove_now(scratch, key, values);
    });
    scratch.scan([&](std::string_view key, std::string_view value) {
      index_.insert(keys_by_id[common::load<std::uint64_t>(key.data())], value);
    });
  }
  deferred_.reset();
  keys_.clear();
  return absent;
}

}  // namespace

std::uint64_t remove_all(Batch& requests, Index& index, const common::StoreWorkspace& workspace) {
  HotKeys hot_keys(index, batching::BatchBudget(workspace).hot_keys());
  const std::uint64_t absent = requests.remove_from(
      index, [&](std::string_view key, Values values) { return hot_keys.remove(key, values); });
  return absent + hot_keys.apply_deferred();
}

}  // namespace linhash::index
