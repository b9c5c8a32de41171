#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "common/ProgressSink.hpp"
#include "linhash/malh/Events.hpp"
#include "linhash/malh/Query.hpp"
#include "linhash/malh/Relation.hpp"

// What `select`, `query`, `stats` and `dump` print. Each reads a page at most once and streams its
// text. Beyond what Relation checks, they refuse a page that is linked to twice and, if they have
// read every bucket, a wrong count of tuples.

namespace linhash::malh {

struct ReportSink {
  std::function<void(std::string_view)> write;
  common::ProgressSink progress = common::ignore_progress;
};

struct SelectionCounts {
  std::uint32_t buckets_read = 0;
  std::uint64_t pages_read = 0;
  std::uint64_t matches = 0;
};

SelectionCounts write_selection(Relation& relation, const Query& query, const ReportSink& sink,
                                const SelectObserver& observer = {});
void write_stats(Relation& relation, const ReportSink& sink);
void write_dump(Relation& relation, const ReportSink& sink);

}  // namespace linhash::malh
