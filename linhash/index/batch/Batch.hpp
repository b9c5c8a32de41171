#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

#include "linhash/batching/Spool.hpp"
#include "linhash/index/Index.hpp"
#include "linhash/index/format/EntryText.hpp"

namespace linhash::index {

/// The operations of one command, gathered before the index is opened. Knowing them all, it grows
/// the index once and then works through it in page order, each key's operations in their own
/// order.
///
/// A batch holds one kind of operation at a time, which is added and then applied by a pair of the
/// functions below. Applying leaves the batch empty.
class Batch {
 public:
  /// `settings` are those of the index that the batch is for.
  Batch(const common::StoreWorkspace& workspace, const Settings& settings);

  /// The workspace to open the index with.
  common::StoreWorkspace workspace_for(common::Access access) const;

  /// Throws InputError if the index could not hold the entry.
  void add_entry(std::string_view key, std::string_view value);
  void insert_into(Index& index, bool replace);

  /// A key that the index could not hold is simply absent.
  void add_key(std::string_view key);
  /// Visits the entries in the order of the keys. Returns the number of keys that have none.
  std::uint64_t look_up_in(Index& index, const Index::EntryVisitor& visit);

  /// Removes values of a key from the index, or all of them if it is given none. Returns how many
  /// of these requests found nothing.
  using Remover =
      std::function<std::uint64_t(std::string_view key, std::span<const std::string_view> values)>;
  /// A key or an entry to remove. One that the index could not hold is simply absent.
  void add_request(const EntryLine& request);
  /// Gives `remove` each key's requests together, as far as it can, so that they share a pass over
  /// the key's chain. Returns the number that found nothing. Removal.hpp has the usual caller.
  std::uint64_t remove_from(Index& index, const Remover& remove);

 private:
  /// Calls `visit` with each operation in page order, and `end_block` before their views end.
  template <typename Visit, typename EndBlock>
  void sweep(const Index& index, std::string_view phase, Visit visit, EndBlock end_block);
  std::size_t reader_count() const;

  common::StoreWorkspace workspace_;
  Settings settings_;
  batching::Spool spool_;
  Volume volume_;
  std::uint64_t absent_ = 0;
};

/// Builds the index again in the fewest pages, within its transaction.
void compact(Index& index, const common::StoreWorkspace& workspace);

}  // namespace linhash::index
