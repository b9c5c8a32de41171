#include "extsort/files/ExternalSort.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "extsort/files/Merge.hpp"
#include "extsort/files/RunBuilder.hpp"

namespace extsort::files {
namespace {

/// While a long record is loaded, it is held as text, as a key and as a record.
constexpr std::size_t kLongRecordCopies = 3;

/// The first pass: reads the inputs into a RunBuilder.
class Loader {
 public:
  Loader(const std::vector<std::string>& paths, Format& format, const common::Workspace& workspace,
         const MemoryPlan& plan, RunBuilder& runs)
      : paths_(paths), format_(format), workspace_(workspace), plan_(plan), runs_(runs) {}

  void run() {
    std::vector<Worker> workers;
    while (workers.size() < plan_.threads) workers.emplace_back(format_.order(), plan_);
    common::run_pipeline(
        workers, [this](Worker& worker, common::Turn& turn) { return read(worker, turn); },
        [this](Worker& worker, common::Turn& turn) { sort(worker, turn); });
  }

  std::uint64_t records() const { return records_; }
  std::uint64_t text_bytes() const { return text_bytes_; }

 private:
  struct alignas(common::kCacheLineBytes) Worker {
    Worker(const Order& order, const MemoryPlan& plan)
        : batch(plan.batch_bytes), sorter(order), chunk_bytes(plan.batch_bytes / 4) {}

    std::shared_ptr<Input> input;
    common::Chunk chunk;
    RecordBatch batch;
    BatchSorter sorter;
    std::size_t chunk_bytes;  ///< As much text as is likely to make one batch.
    bool has_long_record = false;
  };

  bool read(Worker& worker, common::Turn& turn) {
    worker.has_long_record = false;
    const common::ChunkRequest request{worker.chunk_bytes, [&](std::size_t length) {
                                         turn.wait();
                                         runs_.leave_free(kLongRecordCopies * length);
                                         worker.has_long_record = true;
                                       }};
    while (!input_ || !input_->read(worker.chunk, request)) {
      if (paths_.empty()) return false;
      std::unique_ptr<common::File> file = workspace_.files.open_input(paths_.front());
      paths_ = paths_.subspan(1);
      if (paths_.empty()) expected_bytes_ = text_bytes_ + file->size().value_or(0);
      input_ = format_.open(std::move(file));
    }
    worker.input = input_;
    text_bytes_ += worker.chunk.text.size();
    workspace_.progress("bytes read", text_bytes_, expected_bytes_);
    return true;
  }

  void sort(Worker& worker, common::Turn& turn) {
    const std::size_t size = worker.chunk.text.size();
    std::size_t cost = 1;
    for (std::size_t position = 0; position < size;) {
      worker.batch.clear();
      position = worker.input->encode(worker.chunk, position, worker.batch, turn);
      if (worker.batch.count() == 0) break;
      cost += worker.batch.cost_bytes();
      worker.sorter.clear();
      worker.sorter.add(worker.batch.records());
      worker.sorter.sort();
      turn.wait();
      records_ += worker.batch.count();
      // The next long record may be read only when this one's memory has been given back.
      runs_.add(worker.sorter, [&] {
        if (position == size && !worker.has_long_record) turn.pass();
      });
    }
    worker.chunk.text.reset(plan_.batch_bytes);
    worker.batch.clear();
    worker.chunk_bytes = std::clamp(plan_.batch_bytes / 16 * 15 * size / cost,
                                    plan_.batch_bytes / 32, plan_.batch_bytes);
  }

  std::span<const std::string> paths_;  ///< Those not yet opened.
  Format& format_;
  const common::Workspace& workspace_;
  const MemoryPlan& plan_;
  RunBuilder& runs_;
  std::shared_ptr<Input> input_;
  std::uint64_t records_ = 0;
  std::uint64_t text_bytes_ = 0;
  std::uint64_t expected_bytes_ = 0;
};

}  // namespace

Destination start_output(const Format& format, const common::Workspace& workspace,
                         common::File& output, std::uint64_t expected_bytes) {
  const auto write = [&, expected_bytes,
                      written = std::uint64_t{0}](std::string_view bytes) mutable {
    workspace.progress(kOutputPhase, written += bytes.size(), expected_bytes);
    output.write(bytes);
  };
  Destination destination{write, format.terminator()};
  destination.write(format.header());
  return destination;
}

SortStats sort_files(const std::vector<std::string>& paths, Format& format,
                     const common::Workspace& workspace, common::File& output) {
  const Order order = format.order();
  const MemoryPlan plan(workspace);
  SpilledRuns spilled(workspace, plan);
  SortStats stats;
  std::uint64_t text_bytes = 0;
  {
    RunBuilder runs(order, plan, spilled);
    Loader loader(paths, format, workspace, plan, runs);
    loader.run();
    stats.records = loader.records();
    text_bytes = loader.text_bytes();
    if (spilled.empty()) {
      runs.merge_into(start_output(format, workspace, output, text_bytes));
      return stats;
    }
    runs.spill();
  }
  spilled.merge(
      [&order](std::vector<RunReader> group, const MemoryPlan& group_plan, const Destination& to) {
        merge_runs(std::move(group), order, group_plan, to);
      },
      start_output(format, workspace, output, text_bytes), stats);
  return stats;
}

}  // namespace extsort::files
