#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "linhash/index/Index.hpp"
#include "linhash/index/format/EntryText.hpp"

namespace linhash::index {

/// Applies requests to remove entries, which come a few at a time.
///
/// Finding a value takes a pass over its key's chain. A *hot* key, one with a long chain, would get
/// a pass for every few requests. So its requests wait in a temporary index, by the hash of the
/// value, and one pass at the end asks that index about each value of the chain.
class Removal {
 public:
  /// `workspace` is for the temporary index.
  Removal(Index& index, common::StoreWorkspace workspace)
      : index_(index), workspace_(std::move(workspace)) {}

  void apply(std::span<EntryLine> requests);
  /// Returns how many of all the requests found nothing.
  std::uint64_t finish();

 private:
  struct HotKey {
    std::uint64_t id;  ///< Never used again, since requests that found nothing stay behind.
    std::uint64_t requests = 0;
  };
  using HotKeys = std::map<std::string, HotKey, std::less<>>;

  void remove_values(std::string_view key, std::span<const std::string_view> values);
  void settle(HotKeys::iterator hot);
  void settle_all();

  Index& index_;
  common::StoreWorkspace workspace_;
  std::optional<Index> waiting_;
  HotKeys hot_keys_;
  std::uint64_t next_id_ = 0;
  std::uint64_t absent_ = 0;
};

}  // namespace linhash::index
