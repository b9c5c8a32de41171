#include "extsort/files/Loader.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace extsort::files {

/// While a long record is loaded, it is held as text, as a key and as a record.
constexpr std::size_t kLongRecordCopies = 3;

struct alignas(common::kCacheLineBytes) Loader::Worker {
  Worker(const Order& order, const MemoryPlan& plan)
      : batch(plan.batch_bytes), sorter(order), chunk_bytes(plan.batch_bytes / 4) {}

  std::shared_ptr<Input> input;
  common::Chunk chunk;
  common::Buffer integer_keys;
  RecordBatch batch;
  BatchSorter sorter;
  std::size_t chunk_bytes;  ///< As much text as is likely to make one batch.
  bool has_long_record = false;
};

void Loader::load(const NextInput& next_input, std::unique_ptr<IntegerSort>& integers,
                  const std::function<void(std::size_t)>& on_read) {
  std::vector<Worker> workers;
  while (workers.size() < plan_.threads) workers.emplace_back(runs_.order(), plan_);
  expects_integers_ = integers != nullptr;
  const IntegerLines lines = format_.integer_lines().value_or(IntegerLines());
  std::shared_ptr<Input> input;

  const auto read = [&](Worker& worker, common::Turn& turn) {
    worker.has_long_record = false;
    const auto make_room = [&](std::size_t length) {
      turn.wait();
      give_up(integers);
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
  common::run_pipeline(workers, read, [&](Worker& worker, common::Turn& turn) {
    if (!expects_integers_ || !add_integers(worker, lines, integers, turn))
      add_records(worker, turn);
  });
}

bool Loader::add_integers(Worker& worker, const IntegerLines& lines,
                          std::unique_ptr<IntegerSort>& integers, common::Turn& turn) {
  const bool parsed = lines.parse(worker.chunk.text.view(), worker.integer_keys);
  turn.wait();
  if (!parsed || !integers) {
    worker.integer_keys = common::Buffer();
    give_up(integers);
    return false;
  }
  const std::size_t count = worker.integer_keys.size() / sizeof(std::uint64_t);
  worker.input->count_lines(count);
  stats_.records += count;
  integers->add(worker.integer_keys.view());
  return true;
}

void Loader::give_up(std::unique_ptr<IntegerSort>& integers) {
  if (!integers) return;
  const std::unique_ptr<IntegerSort> given_up = std::move(integers);
  std::unique_ptr<Input> lines = format_.open_printed(given_up->give_back(stats_));
  runs_.leave_free(given_up->held_bytes());
  SortStats counted_before;
  Loader(format_, plan_, runs_, counted_before)
      .load([&lines] { return std::move(lines); }, integers, [](std::size_t) {});
  expects_integers_ = false;
}

void Loader::add_records(Worker& worker, common::Turn& turn) {
  const std::size_t size = worker.chunk.text.size();
  std::size_t cost = 1;
  for (std::size_t position = 0; position < size;) {
    worker.batch.clear();
    position = worker.input->encode(worker.chunk, position, worker.batch, turn);
    if (worker.batch.count() == 0) break;
    cost += worker.batch.cost_bytes();
    worker.sorter.clear();
    if (const std::shared_ptr<const std::string> bound = runs_.bound()) {
      worker.sorter.add_before(*bound, worker.batch.records());
    } else {
      worker.sorter.add(worker.batch.records());
    }
    worker.sorter.sort();
    turn.wait();
    stats_.records += worker.batch.count();
    // The next long record may be read only when this one's memory has been given back.
    runs_.add(worker.sorter, [&] {
      if (position == size && !worker.has_long_record) turn.pass();
    });
  }
  worker.chunk.text.reset(plan_.batch_bytes);
  worker.batch.clear();
  worker.chunk_bytes = std::clamp(plan_.batch_bytes / 16 * 15 * size / cost, plan_.batch_bytes / 32,
                                  plan_.batch_bytes);
}

}  // namespace extsort::files
