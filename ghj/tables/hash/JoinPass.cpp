#include "ghj/tables/hash/JoinPass.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace ghj::tables {
namespace {

/// The lookups of a batch have their cache misses in flight together.
constexpr std::size_t kPrefetchBatchRows = 128;
/// What a side of unknown size is expected to have: its pages stay small enough for a small input.
constexpr std::uint64_t kUnknownSizeBytes = 16 << 20;

/// Drops most of the rows whose key an earlier one of them has, so that a key with very many rows
/// takes little memory or disk. A cache has the last key that was seen for each hash.
void drop_repeats(std::vector<HashedRow>& rows, const KeyRule& rule) {
  std::vector<HashedRow> cache(std::bit_ceil(rows.size()));
  std::size_t kept = 0;
  for (const HashedRow row : rows) {
    HashedRow& seen = cache[row.hash & (cache.size() - 1)];
    const bool is_repeat = seen.hash == row.hash && seen.start != nullptr &&
                           rule.equal(Row(seen.start).key(), Row(row.start).key());
    if (!is_repeat) rows[kept++] = seen = row;
  }
  rows.resize(kept);
}

class JoinPass {
 public:
  JoinPass(JoinState& state, const BySide<RowSource*>& sources, const KeyRule& rule,
           SpillFiles files)
      : state_(state),
        kind_(state.result.kind()),
        sources_(sources),
        rule_(rule),
        partitions_(state.memory, files,
                    std::min(sources[kLeft]->size().value_or(kUnknownSizeBytes),
                             sources[kRight]->size().value_or(kUnknownSizeBytes)),
                    state.workers[0].chunk_bytes) {}

  std::vector<SpilledPartition> run() {
    load();
    marks_slots_ = emits_build_rows() || takes_first(other(build_));
    tables_ = partitions_.place_tables(build_);
    for_each_table([this](JoinWorker& worker, std::size_t partition) {
      const std::vector<std::string_view> pages = partitions_.pages(partition, build_);
      takes_first(build_) ? tables_[partition].build_distinct(pages, rule_)
                          : tables_[partition].build(pages, rule_);
      for (const std::string_view rows : partitions_.pages(partition, other(build_))) {
        probe(worker, rows);
      }
    });

    const bool streams = can_stream();
    if (streams) state_.result.write_held_rows(state_.workers.size(), common::ignore_progress);
    RowSource& source = *sources_[other(build_)];
    common::run_workers(
        state_.workers,
        [&](JoinWorker& worker, common::Turn& turn) { return read(other(build_), worker, turn); },
        [&](JoinWorker& worker, common::Turn& turn) {
          source.use_chunk(worker, turn, [&](std::string_view rows) {
            if (takes_first(other(build_))) turn.wait();
            probe(worker, rows);
          });
          if (streams) worker.out.write_held_rows(turn);
        });

    if (emits_build_rows()) {
      for_each_table([this](JoinWorker& worker, std::size_t partition) {
        emit_build_rows(worker, tables_[partition]);
      });
    }
    std::vector<SpilledPartition> spilled = partitions_.finish();
    if (takes_first(kRight)) {
      for (SpilledPartition& partition : spilled) partition.rows[kRight].reverse();
    }
    return spilled;
  }

 private:
  /// Whether only the first row of each key counts on that side.
  bool takes_first(Side side) const { return kind_.first_only && side == kRight; }

  /// Whether a result that is to be sorted can be written a chunk at a time: if the left table
  /// probes all of the right one, each of its chunks gives the next rows.
  bool can_stream() const {
    const auto is_on_disk = [](const KeyTable& table) { return table.slots().empty(); };
    return state_.result.holds_rows_in_memory() && build_ == kRight && !kind_.unmatched[kRight] &&
           sources_[kLeft]->is_in_order() && std::ranges::none_of(tables_, is_on_disk);
  }

  bool read(Side side, JoinWorker& worker, common::Turn& turn) {
    if (!sources_[side]->take_chunk(worker, turn)) return false;
    state_.on_read(worker.chunk.text.size());
    return true;
  }

  /// The side that is likelier to end first.
  Side smaller_side() const {
    const std::uint64_t budget = state_.memory.size() - Partitions::kExtraBytes;
    const auto expected_bytes = [&](Side side) {
      const std::optional<std::uint64_t> size = sources_[side]->size();
      // A compressed file holds more than its size says.
      const std::uint64_t at_least = std::max(size.value_or(0), sources_[side]->taken_bytes());
      // Against a pipe, a file that is likely to fit becomes the build side early: the pipe is read
      // ahead for only an eighth of the memory, in case it is tiny.
      const bool is_preferred = size && !sources_[other(side)]->size() && at_least <= budget / 2;
      return is_preferred ? std::min(at_least, budget / 8) : at_least;
    };
    return expected_bytes(kLeft) < expected_bytes(kRight) ? kLeft : kRight;
  }

  void load() {
    std::vector<Side> side_of_thread(state_.workers.size());
    common::run_pipeline(
        state_.workers.size(),
        [&](std::size_t thread, common::Turn& turn) {
          side_of_thread[thread] = build_ = smaller_side();
          return read(build_, state_.workers[thread], turn);
        },
        [&](std::size_t thread, common::Turn& turn) {
          JoinWorker& worker = state_.workers[thread];
          const Side side = side_of_thread[thread];
          sources_[side]->use_chunk(worker, turn, [&](std::string_view rows) {
            worker.hashed.clear();
            for_each_row(rows, [&](const Row& row) {
              worker.hashed.push_back({row.start(), rule_.hash(row.key())});
            });
            if (takes_first(side)) turn.wait();
            add_to_partitions(side, worker);
          });
        });
  }

  void add_to_partitions(Side side, JoinWorker& worker) {
    if (takes_first(side)) drop_repeats(worker.hashed, rule_);
    partitions_.add(side, worker.hashed, worker.page);
  }

  /// Shares the partitions in memory among the threads, unless they came from a single chunk.
  template <typename Work>
  void for_each_table(Work work) {
    const bool is_small =
        sources_[build_]->taken_bytes() + sources_[other(build_)]->taken_bytes() <=
        state_.workers[0].chunk_bytes;
    common::run_in_parallel(is_small ? 1 : state_.workers.size(), tables_.size(),
                            [&](std::size_t thread, std::size_t partition) {
                              if (!tables_[partition].slots().empty())
                                work(state_.workers[thread], partition);
                            });
  }

  void probe(JoinWorker& worker, std::string_view rows) {
    std::array<HashedRow, kPrefetchBatchRows> in_memory;
    std::array<HashedRow, kPrefetchBatchRows> on_disk;
    const KeyRule rule = rule_;
    worker.hashed.clear();
    for (const char* at = rows.begin(); at < rows.end();) {
      std::size_t resident = 0;
      std::size_t spilled = 0;
      while (at < rows.end() && resident + spilled < kPrefetchBatchRows) {
        const Row row(at);
        at = row.end();
        // To avoid a mispredicted branch, the row goes to both lists and counts in one.
        const std::uint64_t hash = rule.hash(row.key());
        in_memory[resident] = {row.start(), hash};
        on_disk[spilled] = {row.start(), hash};
        const bool has_table = !table_of(hash).slots().empty();
        resident += has_table;
        spilled += !has_table;
      }
      look_up(worker.out, std::span(in_memory).first(resident));
      worker.hashed.insert(worker.hashed.end(), on_disk.data(), on_disk.data() + spilled);
    }
    add_to_partitions(other(build_), worker);
  }

  const KeyTable& table_of(std::uint64_t hash) const {
    return tables_[partitions_.partition_of(hash)];
  }

  /// Group prefetching: takes each step for all the rows, so that their cache misses overlap. A
  /// partner's second cache line is prefetched in a later step, when its TLB miss is over.
  void look_up(ResultBuffer& out, std::span<const HashedRow> rows) const {
    std::array<KeyTable::Slot*, kPrefetchBatchRows> slots;
    std::array<const char*, kPrefetchBatchRows> partners;
    const KeyRule rule = rule_;
    const std::size_t count = rows.size();
    for (std::size_t i = 0; i < count; ++i) {
      slots[i] = table_of(rows[i].hash).start_lookup(rows[i].hash);
    }
    for (std::size_t i = 0; i < count; ++i) __builtin_prefetch(slots[i]);
    for (std::size_t i = 0; i < count; ++i) {
      slots[i] = table_of(rows[i].hash).find_candidate(slots[i], rows[i].hash);
      // An empty slot has no address, and its row's own is the cheapest to fetch.
      const KeyTable::Slot slot = KeyTable::read(slots[i]);
      partners[i] = slot != 0 ? KeyTable::address(slot) : rows[i].start;
      __builtin_prefetch(partners[i]);
    }
    for (std::size_t i = 0; i < count; ++i) __builtin_prefetch(partners[i] + 63);
    for (std::size_t i = 0; i < count; ++i) {
      const auto [start, hash] = rows[i];
      const Row row(start);
      emit_probe_row(out, row, table_of(hash).finish_lookup(slots[i], hash, row.key(), rule));
    }
  }

  bool emits_build_rows() const { return kind_.matched[build_] || kind_.unmatched[build_]; }

  void emit_probe_row(ResultBuffer& out, const Row& row, KeyTable::Slot* slot) const {
    const Side side = other(build_);
    const KeyTable::Slot partners = KeyTable::read(slot);
    if (partners == 0 ? kind_.unmatched[side] : kind_.matched[side]) out.add_single(side, row);
    if (partners == 0) return;
    if (marks_slots_) {
      if (takes_first(side) && KeyTable::is_marked(partners)) return;
      KeyTable::mark(slot);
    }
    if (!kind_.pairs) return;
    KeyTable::for_each_row_of(partners,
                              [&](const Row& partner) { out.add_pair(side, row, partner); });
  }

  void emit_build_rows(JoinWorker& worker, const KeyTable& table) const {
    for (const KeyTable::Slot slot : table.slots()) {
      if (slot != 0 && (KeyTable::is_marked(slot) ? kind_.matched : kind_.unmatched)[build_]) {
        KeyTable::for_each_row_of(slot,
                                  [&](const Row& row) { worker.out.add_single(build_, row); });
      }
    }
  }

  JoinState& state_;
  const JoinKind kind_;
  BySide<RowSource*> sources_;
  const KeyRule rule_;
  Partitions partitions_;
  Side build_ = kRight;
  bool marks_slots_ = false;  ///< Those of the keys that have found a partner.
  std::vector<KeyTable> tables_;
};

}  // namespace

std::vector<SpilledPartition> run_join_pass(JoinState& state, const BySide<RowSource*>& sources,
                                            const KeyRule& rule, SpillFiles files) {
  return JoinPass(state, sources, rule, files).run();
}

}  // namespace ghj::tables
