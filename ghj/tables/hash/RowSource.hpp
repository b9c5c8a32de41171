#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "common/system/Pipeline.hpp"
#include "common/text/ChunkReader.hpp"
#include "ghj/tables/hash/JoinBudget.hpp"
#include "ghj/tables/result/Result.hpp"

namespace ghj::tables {

struct HashedRow {
  const char* start;
  std::uint64_t hash;
};

/// One thread's scratch space.
struct alignas(common::kCacheLineBytes) JoinWorker {
  JoinWorker(Result& result, std::size_t bytes) : chunk_bytes(bytes), out(result, bytes) {}

  std::size_t chunk_bytes;
  common::Chunk chunk;
  std::uint64_t chunk_offset = 0;  ///< In its source.
  common::Buffer rows;
  std::vector<HashedRow> hashed;
  common::Buffer page;  ///< On its way to disk.
  ResultBuffer out;
};

/// One for each thread that the workspace allows.
inline std::vector<JoinWorker> make_workers(const common::Workspace& workspace, Result& result) {
  const std::size_t chunk_bytes = JoinBudget{workspace}.chunk_bytes();
  std::vector<JoinWorker> workers;
  while (workers.size() < workspace.usable_threads()) workers.emplace_back(result, chunk_bytes);
  return workers;
}

/// One side of a join, read once: a table, or a partition on disk.
class RowSource {
 public:
  virtual ~RowSource() = default;

  /// About how many bytes it has in all, if that is known.
  virtual std::optional<std::uint64_t> size() const = 0;

  /// Whether the rows are sure to come in the order of their table.
  virtual bool is_in_order() const = 0;

  /// Fills `chunk`, or returns false at the end. One thread at a time.
  virtual bool read(common::Chunk& chunk, const common::ChunkRequest& request) = 0;

  /// The rows of the worker's chunk from `position` on, or the first of them; advances `position`.
  /// They are valid until the worker's next call. Threads may call it at once.
  virtual std::string_view rows(JoinWorker& worker, common::Turn& turn, std::size_t& position) = 0;

  /// `read` for a task of a pipeline. Only one task at a time gets a long row.
  bool take_chunk(JoinWorker& worker, common::Turn& turn) {
    const auto wait_for_turn = [&turn](std::size_t) { turn.wait(); };
    if (!read(worker.chunk, {worker.chunk_bytes, wait_for_turn})) return false;
    worker.chunk_offset = taken_bytes_;
    taken_bytes_ += worker.chunk.text.size();
    return true;
  }

  /// Visits all the rows of the worker's chunk, a batch at a time.
  template <typename Visit>
  void use_chunk(JoinWorker& worker, common::Turn& turn, Visit visit) {
    for (std::size_t position = 0; position < worker.chunk.text.size();) {
      visit(rows(worker, turn, position));
    }
    worker.chunk.text.reset(worker.chunk_bytes);
    worker.rows.reset(worker.chunk_bytes);
  }

  std::uint64_t taken_bytes() const { return taken_bytes_; }

 private:
  std::uint64_t taken_bytes_ = 0;
};

}  // namespace ghj::tables
