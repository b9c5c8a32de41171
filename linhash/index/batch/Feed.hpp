#pragma once

#include <functional>

#include "common/ProgressSink.hpp"
#include "common/table/TableReader.hpp"
#include "common/text/LineReader.hpp"
#include "linhash/index/batch/Batch.hpp"

// Fills a Batch from text. An InputError names the line.

namespace linhash::index {

/// An entry for each row: its first key column, and the row as it stands. A row that the index
/// cannot hold is a bad row.
void feed_rows(common::TableReader& table, Batch& batch, const common::ProgressSink& progress);

/// An entry for each line KEY<TAB>VALUE (see EntryText.hpp).
void feed_entries(common::LineReader&& lines, Batch& batch, const common::ProgressSink& progress);

/// A key to look up for each line. `after_each` may be empty.
void feed_keys(common::LineReader&& lines, Batch& batch, const common::ProgressSink& progress,
               const std::function<void()>& after_each);

/// A request to remove for each line KEY or KEY<TAB>VALUE.
void feed_requests(common::LineReader&& lines, Batch& batch, const common::ProgressSink& progress);

}  // namespace linhash::index
