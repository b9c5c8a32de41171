#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "linhash/index/batch/Batch.hpp"

namespace linhash::index {

/// Applies requests to remove entries, which come a few at a time.
///
/// Finding a value takes a pass over its key's chain. A *hot* key, one with a long chain, would get
/// a pass for every few requests. So its further requests wait. In the end its values move to a
/// temporary index, by their own hashes; the requests are applied there, in page order; and what is
/// left moves back.
class Removal {
 public:
  /// `workspace` is for the waiting requests. Without one, none waits.
  Removal(Index& index, std::optional<common::StoreWorkspace> workspace)
      : index_(index), workspace_(std::move(workspace)) {}

  void apply(std::span<EntryLine> requests);
  /// Returns how many of all the requests found nothing.
  std::uint64_t finish();

 private:
  struct HotKey {
    std::uint64_t id;
    std::uint64_t groups = 0;  ///< Of requests, so far.
  };

  void remove_values(std::string_view key, std::span<const std::string_view> values);
  void settle_hot_keys();

  Index& index_;
  std::optional<common::StoreWorkspace> workspace_;
  std::optional<Batch> waiting_;
  std::map<std::string, HotKey, std::less<>> hot_keys_;
  std::uint64_t absent_ = 0;
};

}  // namespace linhash::index
