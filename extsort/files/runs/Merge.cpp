#include "extsort/files/runs/Merge.hpp"

#include <atomic>
#include <utility>

#include "extsort/files/runs/BatchCutter.hpp"
#include "extsort/files/runs/BatchSorter.hpp"

namespace extsort::files {
namespace {

struct alignas(common::kCacheLineBytes) Worker {
  explicit Worker(const Order& order) : sorter(order) {}

  MergeBatch batch;
  BatchSorter sorter;
  common::Buffer output;
};

}  // namespace

void merge_runs(std::vector<RunCursor> runs, const Order& order, const SortBudget& budget,
                const Destination& destination) {
  if (runs.empty()) return;
  BatchCutter cutter(std::move(runs), order, budget.batch_bytes);
  std::vector<Worker> workers;
  while (workers.size() < budget.threads) workers.emplace_back(order);

  std::atomic<std::uint64_t> wanted = order.limit;
  const auto write = [&](Worker& worker, common::Turn& turn) {
    if (worker.batch.pieces.size() == 1 && order.limit == Order::kNoLimit) {
      RecordWriter writer(destination, turn, worker.output, cutter.most_bytes());
      worker.batch.for_each_piece([&writer](std::string_view records) { writer.add_all(records); });
      return writer.flush();
    }
    BatchSorter& sorter = worker.sorter;
    sorter.clear();
    worker.batch.for_each_piece([&sorter](std::string_view records) { sorter.add(records); });
    sorter.merge();
    if (order.limit != Order::kNoLimit) {
      turn.wait();
      sorter.keep_first(wanted);
      wanted -= sorter.count();
    }
    write_records(sorter, destination, turn, worker.output, cutter.most_bytes());
  };
  common::run_workers(
      workers,
      [&](Worker& worker, common::Turn& /*turn*/) {
        return wanted > 0 && cutter.cut(worker.batch);
      },
      write);
}

void write_records(const BatchSorter& sorted, const Destination& destination, common::Turn& turn,
                   common::Buffer& buffer, std::size_t buffer_bytes) {
  RecordWriter writer(destination, turn, buffer, buffer_bytes);
  sorted.for_each([&writer](const SortRecord& record) { writer.add(record); });
  writer.flush();
}

}  // namespace extsort::files
