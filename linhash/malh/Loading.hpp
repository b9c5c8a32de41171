#pragma once

#include <string_view>

#include "common/ProgressSink.hpp"
#include "common/storage/ResultWriter.hpp"
#include "common/storage/Spool.hpp"
#include "linhash/malh/Inserter.hpp"

// The two halves of `insert`. All its input waits in a spool, so that a bad line changes nothing,
// and the relation is locked only when no pipe is left to wait for.

namespace linhash::malh {

/// Skips a line of only spaces where it cannot be a tuple, and then returns false. Throws
/// InputError for any other that the relation cannot hold.
bool spool_tuple(std::string_view tuple, const Info& info, common::Spool& tuples);

/// The lines that are printed for each tuple.
struct Echo {
  bool hashes = true;
  bool buckets = false;
  bool is_flushed = false;  ///< After each tuple, to stand among the steps of --explain.
};

void store_tuples(common::Spool& tuples, Inserter& inserter, Echo echo, common::ResultWriter& out,
                  const common::ProgressSink& progress);

}  // namespace linhash::malh
