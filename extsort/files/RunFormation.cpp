#include "extsort/files/RunFormation.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace extsort::files {

/// While a long record is loaded, it is held as text, as a key and as a record.
constexpr std::size_t kLongRecordCopies = 3;

struct alignas(common::kCacheLineBytes) RunFormation::Worker {
  Worker(const Order& order, const SortBudget& budget, std::size_t thread)
      : batch(budget.batch_bytes),
        aggregation{thread},
        sorter(order),
        chunk_bytes(budget.first_chunk_bytes()) {}

  std::shared_ptr<SortInput> input;
  common::Chunk chunk;
  IntegerSort::Batch integers;
  RecordBatch batch;
  EarlyAggregation::Scratch aggregation;
  BatchSorter sorter;
  std::size_t chunk_bytes;  ///< As much text as is likely to make one batch.
  bool has_long_record = false;
};

void RunFormation::load(const NextInput& next_input,
                        const std::function<void(std::size_t)>& on_read) {
  std::vector<Worker> workers;
  while (workers.size() < budget_.threads)
    workers.emplace_back(runs_.order(), budget_, workers.size());
  std::shared_ptr<SortInput> input;

  const auto read = [&](Worker& worker, common::Turn& turn) {
    worker.has_long_record = false;
    const auto make_room = [&](std::size_t length) {
      turn.wait();
      fall_back_to_records();
      runs_.leave_free(kLongRecordCopies * length);
      worker.has_long_record = true;
    };
    while (!input || !input->read(worker.chunk, {worker.chunk_bytes, make_room})) {
      input = next_input();
      if (!input) return false;
    }
    worker.input = input;
    on_read(worker.chunk.text.size());
    return true;
  };
  common::run_workers(workers, read, [&](Worker& worker, common::Turn& turn) {
    if (has_integers_ && add_integers(worker, turn)) return;
    worker.integers = {};
    add_records(worker, turn);
  });
}

bool RunFormation::add_integers(Worker& worker, common::Turn& turn) {
  const bool parsed = integers_->prepare(worker.chunk.text.view(), worker.integers);
  turn.wait();
  if (!parsed || !has_integers_) {
    worker.integers = {};
    fall_back_to_records();
    return false;
  }
  worker.input->count_lines(worker.integers.lines);
  stats_.records += worker.integers.lines;
  integers_->add(worker.integers);
  return true;
}

void RunFormation::fall_back_to_records() {
  if (!has_integers_) return;
  std::unique_ptr<SortInput> lines = format_.open_printed(integers_->take_lines(stats_));
  runs_.leave_free(integers_->held_bytes());
  SortStats counted_before;
  RunFormation(format_, budget_, runs_, nullptr, counted_before)
      .load([&lines] { return std::move(lines); }, [](std::size_t) {});
  integers_->release();
  // Only now, so that later chunks wait in `add_integers`, and build no records meanwhile.
  has_integers_ = false;
}

void RunFormation::add_records(Worker& worker, common::Turn& turn) {
  const std::size_t size = worker.chunk.text.size();
  std::size_t cost = 1;
  for (std::size_t position = 0; position < size;) {
    worker.batch.clear();
    position = worker.input->encode(worker.chunk, position, worker.batch, turn);
    if (worker.batch.count() == 0) break;
    cost += worker.batch.cost_bytes();
    runs_.sort(worker.batch.records(), worker.sorter, worker.aggregation);
    turn.wait();
    stats_.records += worker.batch.count();
    // The next long record may be read only when this one's memory has been given back.
    runs_.add(worker.sorter, worker.aggregation, [&] {
      if (position == size && !worker.has_long_record) turn.pass();
    });
  }
  worker.chunk.text.reset(budget_.batch_bytes);
  worker.batch.clear();
  worker.chunk_bytes = budget_.next_chunk_bytes(size, cost);
}

}  // namespace extsort::files
