#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "common/storage/Spool.hpp"
#include "linhash/index/EntryText.hpp"
#include "linhash/index/Index.hpp"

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

  /// The workspace to open the index with: what the batch has left of the cache, or less.
  common::StoreWorkspace workspace_for(common::Access access) const;

  void insert_into(Index& index, bool replace);
  /// These two return the number of requests that found nothing.
  std::uint64_t remove_from(Index& index);
  /// Visits the entries in the order of the requests.
  std::uint64_t look_up_in(Index& index, const Index::EntryVisitor& visit);

 private:
  /// Calls `visit` with the operations in page order, a block at a time.
  void drain_sorted(const Index& index, std::string_view phase,
                    const std::function<void(const common::Spool::Chunk&)>& visit);
  std::uint64_t spare_bytes() const;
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
