#pragma once

#include <string>

#include "common/cli/OptionParser.hpp"
#include "ghj/Config.hpp"

namespace ghj {

enum class Algorithm { kGrace, kNestedLoops, kSortMerge };

/// What the command line tells the course's join.
struct CourseOptions {
  Config config;
  Algorithm algorithm = Algorithm::kGrace;
  bool has_records_per_page = false;
  bool has_mem_pages = false;
  bool has_algorithm = false;
  bool stats = false;  ///< `add_to` leaves this to the command.

  /// Declares the sizes of a page and of memory, whose defaults `config` holds, and the algorithm.
  void add_to(common::OptionParser& parser);
};

/// The value of `--hash`.
Hash parse_hash(const std::string& name);

}  // namespace ghj
