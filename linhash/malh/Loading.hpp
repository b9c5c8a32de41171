#pragma once

#include <string_view>

#include "common/ProgressSink.hpp"
#include "linhash/batching/Spool.hpp"
#include "linhash/batching/SpooledOutput.hpp"
#include "linhash/malh/Inserter.hpp"
#include "linhash/malh/SweepInserter.hpp"

// The two halves of `insert`. All its input waits in a spool, so that a bad line changes nothing,
// and the relation is locked only when no pipe is left to wait for.

namespace linhash::malh {

/// Skips a line of only spaces where it cannot be a tuple, and then returns false. Throws
/// InputError for any other that the relation cannot hold.
bool spool_tuple(std::string_view tuple, const Info& info, batching::Spool& tuples);

/// The lines that are printed for each tuple.
struct Echo {
  bool hashes = true;
  bool buckets = false;
  bool is_flushed = false;  ///< After each tuple, to stand among the steps of --explain.
};

/// Whether storing `tuples` would touch more pages than fit in the cache beside them. That is the
/// case for a SweepInserter.
bool outgrows_cache(const batching::Spool& tuples, const Info& info, std::uint32_t overflow_pages,
                    std::size_t cache_bytes);

/// Throws InputError unless the relation can count `tuples` too. Storing them requires it.
void check_room_for(const batching::Spool& tuples, const Info& info);

void store_tuples(batching::Spool& tuples, Inserter& inserter, Echo echo,
                  batching::SpooledOutput& out, const common::ProgressSink& progress);
void store_tuples(batching::Spool& tuples, SweepInserter& inserter, Echo echo,
                  batching::SpooledOutput& out, const common::ProgressSink& progress);

}  // namespace linhash::malh
