#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "common/io/SpillFile.hpp"
#include "extsort/files/runs/RunCursor.hpp"
#include "extsort/files/runs/SortBudget.hpp"

namespace extsort::files {

/// The few spill files that all the runs of one pass share.
///
/// Each run puts its first share in the first file, its second in the second, and so on. A merge
/// goes through the runs at about the same pace, so it is done with one file after another, and
/// the output takes their place on disk and in the system's cache.
class RunFiles {
 public:
  RunFiles(const common::Workspace& workspace, const SortBudget& budget);

  /// Adds `bytes` to `run`, which will have about `expected_bytes`. One run at a time.
  void append(Run& run, std::uint64_t expected_bytes, std::string_view bytes);

  std::uint64_t written_bytes() const;

 private:
  std::vector<std::shared_ptr<common::SpillFile>> files_;
};

}  // namespace extsort::files
