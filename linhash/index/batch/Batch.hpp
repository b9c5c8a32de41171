#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "common/storage/Spool.hpp"
#include "linhash/index/Index.hpp"
#include "linhash/index/format/EntryText.hpp"

namespace linhash::index {

/// The operations of one command, gathered before the index is opened. Knowing them all, it grows
/// the index once and then works through it in page order, each key's operations in their own
/// order.
///
/// `insert_into`, `remove_from` and `look_up_in` each leave the batch empty.
class Batch {
 public:
  /// `settings` are those of the index that the batch is for.
  Batch(const common::StoreWorkspace& workspace, const Settings& settings);

  /// Throws InputError if the index could not hold the entry.
  void add_entry(std::string_view key, std::string_view value);
  /// A key or an entry to look for. One that the index could not hold is simply absent.
  void add_request(const EntryLine& request);

  /// The share of the cache that a batch leaves to buffer pools.
  static common::StoreWorkspace pool_workspace(const common::StoreWorkspace& workspace);
  /// The workspace to open the index with.
  common::StoreWorkspace workspace_for(common::Access access) const;

  void insert_into(Index& index, bool replace);
  /// These two return the number of requests that found nothing.
  std::uint64_t remove_from(Index& index, bool defers_hot_keys = true);
  /// Visits the entries in the order of the requests.
  std::uint64_t look_up_in(Index& index, const Index::EntryVisitor& visit);

 private:
  /// Calls `visit` with each operation in page order, and `end_block` before their views end.
  template <typename Visit, typename EndBlock>
  void sweep(const Index& index, std::string_view phase, Visit visit, EndBlock end_block);
  std::size_t reader_count() const;

  common::StoreWorkspace workspace_;
  Settings settings_;
  common::Spool spool_;
  Volume volume_;
  std::uint64_t absent_ = 0;
};

/// Builds the index again in the fewest pages, within its transaction.
void compact(Index& index, const common::StoreWorkspace& workspace);

}  // namespace linhash::index
