#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/NoteSink.hpp"
#include "extsort/files/ExternalSort.hpp"

// Work on files that should be sorted already. It goes record by record, on one thread, because
// the answer must be GNU sort's even when they are not.

namespace extsort::files {

/// The first record that is out of order.
struct Disorder {
  std::uint64_t line;
  std::string text;
};

/// Checks the job's one file, and sets `stats.records`. For a unique Order, a repeat is out of
/// order too.
std::optional<Disorder> check_file(const SortJob& job, SortStats& stats);

/// Writes the least of the files' next records, again and again. If the result is not sorted,
/// tells `note` once.
SortStats merge_files(const SortJob& job, common::FormattedOutput& output,
                      const common::NoteSink& note);

}  // namespace extsort::files
