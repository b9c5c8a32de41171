#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "common/ProgressSink.hpp"
#include "linhash/malh/Query.hpp"
#include "linhash/malh/Relation.hpp"

// What `select`, `stats` and `dump` print. Each reads a page at most once and streams its text.
// Beyond what Relation checks, they refuse a page that is linked to twice and, if they have read
// every bucket, a wrong count of tuples.

namespace linhash::malh {

struct ReportSink {
  std::function<void(std::string_view)> write;
  common::ProgressSink progress = common::ignore_progress;
};

/// Returns the number of buckets that it read.
std::uint32_t write_selection(Relation& relation, const Query& query, const ReportSink& sink);
void write_stats(Relation& relation, const ReportSink& sink);
void write_dump(Relation& relation, const ReportSink& sink);

}  // namespace linhash::malh
