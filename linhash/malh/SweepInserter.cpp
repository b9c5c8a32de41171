#include "linhash/malh/SweepInserter.hpp"

#include <algorithm>
#include <utility>

#include "common/keys/RadixSort.hpp"
#include "linhash/batching/BatchBudget.hpp"
#include "linhash/batching/PageOrder.hpp"

namespace linhash::malh {

using batching::BatchBudget;
using batching::Spool;

SweepInserter::SweepInserter(Relation& relation, const common::StoreWorkspace& workspace,
                             bool may_spill)
    : relation_(relation),
      info_(relation.info()),
      workspace_(workspace),
      steps_(BatchBudget(workspace).sweep_steps(), sizeof(Step) + kMaxTupleBytes),
      may_spill_(may_spill) {
  begin_sweep();
}

void SweepInserter::begin_sweep() {
  family_bits_ = info_.depth;
  max_step_bytes_ = BatchBudget(workspace_).max_step_bytes(info_.round_buckets());
  // The margin is for the two steps that the last tuple may add.
  if (!may_spill_)
    max_step_bytes_ =
        std::min<std::uint64_t>(max_step_bytes_, steps_.chunk_bytes() - 2 * kPageBytes);
}

std::uint32_t SweepInserter::insert(std::string_view tuple, std::uint32_t hash) {
  const std::uint32_t bucket = info_.bucket_of(hash);
  defer(bucket, info_.mask_for(hash), tuple);
  if (info_.count_tuple()) {
    defer(info_.pages++, kSplit, "");
    info_.advance_split_pointer();
  }
  if (steps_.total_bytes() >= max_step_bytes_) sweep();
  return bucket;
}

void SweepInserter::defer(std::uint32_t bucket, std::uint32_t mask, std::string_view tuple) {
  const Step step{static_cast<std::uint32_t>(steps_.count()), bucket, mask};
  steps_.append(0, {reinterpret_cast<const char*>(&step), sizeof step}, tuple);
}

void SweepInserter::sweep() {
  const std::uint32_t first_new_page = relation_.overflow_pages();
  const std::uint64_t total = steps_.count();
  std::uint64_t done = 0;
  Inserter inserter(relation_, InsertObserver(this));
  const auto family_of = [bits = family_bits_](const Spool::Record& step) {
    const std::uint64_t bucket = common::load<Step>(step.bytes.data()).bucket;
    return static_cast<std::uint32_t>(bucket << (32 - bits));
  };
  batching::drain_in_page_order(steps_, workspace_, family_of, [&](const Spool::Chunk& block) {
    for (std::uint32_t offset = 0; offset < block.end(); offset = block.after(offset)) {
      const std::string_view bytes = block.at(offset).bytes;
      const auto step = common::load<Step>(bytes.data());
      time_ = step.time;
      if (step.mask == kSplit) {
        inserter.split_into(step.bucket);
      } else {
        inserter.store(bytes.substr(sizeof step), step.bucket, step.mask);
      }
      if (++done % 4096 == 0) workspace_.progress("tuples and splits applied", done, total);
    }
  });
  renumber_overflow_pages(first_new_page);
  begin_sweep();
}

void SweepInserter::on(const OverflowPageAdded& event) {
  allocation_order_.push_back(std::uint64_t{time_} << 32 | allocation_order_.size());
  previous_pages_.push_back(event.previous);
}

void SweepInserter::renumber_overflow_pages(std::uint32_t first) {
  // The page that is now `first` + i belongs at `first` + places[i].
  common::radix_sort(allocation_order_);
  std::vector<std::uint32_t> places(allocation_order_.size());
  for (std::uint32_t place = 0; place < places.size(); ++place) {
    places[static_cast<std::uint32_t>(allocation_order_[place])] = place;
  }
  for (std::uint32_t i = 0; i < places.size(); ++i) {
    if (places[i] != i) relation_.page_at(previous_pages_[i]).set_next(first + places[i]);
  }
  // Each swap puts one page in its place.
  for (std::uint32_t i = 0; i < places.size(); ++i) {
    while (places[i] != i) {
      const std::uint32_t home = places[i];
      relation_.overflow_page(first + i).swap_bytes(relation_.overflow_page(first + home));
      std::swap(places[i], places[home]);
    }
  }
  allocation_order_.clear();
  previous_pages_.clear();
}

}  // namespace linhash::malh
