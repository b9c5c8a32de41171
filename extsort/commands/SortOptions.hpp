#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "common/cli/SpillOptions.hpp"
#include "common/cli/TableReview.hpp"
#include "extsort/files/formats/RecordFormat.hpp"

namespace extsort::files {

/// What the command line of `sort` asks for.
struct SortOptions {
  enum class Mode { kSort, kMerge, kCheck, kCheckQuietly };
  enum class Invocation { kAsSubcommand, kThroughLink };

  /// Throws UsageError or HelpRequest.
  SortOptions(const common::Context& context, common::Arguments arguments, Invocation invocation);

  Mode mode = Mode::kSort;
  std::vector<std::string> paths;
  std::unique_ptr<RecordFormat> format;
  std::uint64_t limit = Order::kNoLimit;
  std::size_t most_runs = std::numeric_limits<std::size_t>::max();  ///< In one merge.
  bool keep_format = false;
  common::SpillOptions spill;
  common::TableReview review;
};

}  // namespace extsort::files
