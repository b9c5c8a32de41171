#pragma once

#include <memory>
#include <string>
#include <vector>

#include "common/cli/FileOptions.hpp"
#include "common/cli/SpillOptions.hpp"
#include "extsort/files/formats/Input.hpp"

namespace extsort::files {

/// What the command line of `sort` asks for.
struct SortOptions {
  enum class Mode { kSort, kMerge, kCheck, kCheckQuietly };

  /// Throws UsageError or HelpRequest.
  SortOptions(const common::Context& context, common::Arguments arguments);

  Mode mode = Mode::kSort;
  std::vector<std::string> paths;
  std::unique_ptr<Format> format;
  bool keeps_bytes = false;  ///< The input is neither unpacked nor decoded.
  common::SpillOptions spill;
};

}  // namespace extsort::files
