#pragma once

#include <cstdint>

#include "common/ProgressSink.hpp"
#include "common/io/Writer.hpp"
#include "ghj/paged/Layout.hpp"

namespace ghj::paged {

struct RandomTables {
  Layout layout;
  double match = 0.2;  ///< The share of R's keys that S has too.
  std::uint64_t seed = 1;
};

/// Writes R and S, with distinct keys above 0 in random order, and then the empty result pages.
/// Its memory does not grow with the tables.
void generate_tables(const RandomTables& options, common::Writer& out,
                     const common::ProgressSink& progress);

}  // namespace ghj::paged
