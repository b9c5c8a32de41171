#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/text/TextDecoder.hpp"
#include "extsort/files/ExternalSort.hpp"

// Work on files that should be sorted already. It goes record by record, on one thread, because
// the answer must be GNU sort's even when they are not.

namespace extsort::files {

/// The first record that is out of order.
struct Disorder {
  std::uint64_t line;
  std::string text;
};

/// Sets `stats.records`. For a unique Order, a repeat is out of order too.
std::optional<Disorder> check_file(const std::string& path, Format& format,
                                   const common::Workspace& workspace, SortStats& stats);

/// Writes the least of the files' next records, again and again. If the result is not sorted,
/// tells `note` once.
SortStats merge_files(const std::vector<std::string>& paths, Format& format,
                      const common::Workspace& workspace, common::File& output,
                      const common::NoteSink& note);

}  // namespace extsort::files
