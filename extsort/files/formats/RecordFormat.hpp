#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "common/system/Pipeline.hpp"
#include "common/table/OutputLink.hpp"
#include "common/table/parse/TableFormat.hpp"
#include "common/text/ChunkReader.hpp"
#include "extsort/files/integers/IntegerLines.hpp"
#include "extsort/files/runs/RecordBatch.hpp"

namespace extsort::files {

/// One file to be sorted: turns its lines or rows into records.
class SortInput {
 public:
  virtual ~SortInput() = default;

  /// Returns false at the end. One thread at a time, and the request's `on_long_record` must
  /// wait until the earlier chunks have been encoded.
  virtual bool read(common::Chunk& chunk, const common::ChunkRequest& request) = 0;

  /// Takes the place of further calls to `read`, when no more records are wanted. `chunk` is the
  /// last that was read, and is encoded up to `from`.
  virtual void skip_rest(common::Chunk& /*chunk*/, std::size_t /*from*/) {}

  /// Adds the records of `chunk` from offset `from`, until `batch` is full, and returns the offset
  /// reached. Threads may encode different chunks at once; `turn` has the order of the chunks.
  virtual std::size_t encode(const common::Chunk& chunk, std::size_t from, RecordBatch& batch,
                             common::Turn& turn) = 0;

  /// Says that so many lines of a chunk were taken without `encode`.
  virtual void count_lines(std::uint64_t /*count*/) {}

  /// The line on which record `index` of `chunk` starts, given how many records came before
  /// the chunk.
  virtual std::uint64_t line_of(const common::Chunk& chunk, std::size_t index,
                                std::uint64_t records_before) = 0;
};

/// A kind of input, lines or tables, and the order that the user asked for.
class RecordFormat {
 public:
  virtual ~RecordFormat() = default;

  virtual Order order() const = 0;
  /// `output` is told how the file was saved, and its text that is not records.
  virtual std::unique_ptr<SortInput> open(std::unique_ptr<common::Source> source,
                                          common::OutputLink output) = 0;
  /// The output has the layout of the first input, unless it replaces a later one. Then this gets a
  /// look at that one, before any is opened.
  virtual void take_layout_from(std::unique_ptr<common::Source> /*replaced*/) {}
  /// How much of its text an open input may hold before it is read.
  virtual std::size_t look_ahead_bytes() const { return 0; }

  /// Set if lines that are plain integers would be in the order of their values.
  virtual std::optional<IntegerLines> integer_lines() const { return std::nullopt; }
  /// Opens lines that those have printed, which need no decompressing or decoding.
  virtual std::unique_ptr<SortInput> open_printed(std::unique_ptr<common::Source> lines) {
    return open(std::move(lines), {});
  }

  /// How the first table was saved, if one has been opened.
  virtual const common::TableFormat* table_format() const { return nullptr; }
  /// What the output starts with. Known once an input has been opened.
  virtual std::string header() const = 0;
  /// What follows each record in the output.
  virtual char terminator() const = 0;
};

}  // namespace extsort::files
