#include "extsort/files/runs/TopN.hpp"

#include <cstring>

#include "common/keys/MergeHeap.hpp"

namespace extsort::files {
namespace {

/// A batch while it is compacted: what is kept, a gap, and what is still to be looked at.
struct Compaction {
  char* begin;
  char* kept_end;
  const char* next;
  const char* end;
};

}  // namespace

TopN keep_top_n_of(char* memory, std::vector<std::string_view>& batches, const Order& order) {
  std::vector<Compaction> compactions;
  for (const std::string_view batch : batches) {
    char* const begin = memory + (batch.data() - memory);
    compactions.push_back({begin, begin, begin, begin + batch.size()});
  }
  const auto comes_first = [&order](const Compaction* a, const Compaction* b) {
    const int comparison = SortRecord(a->next).compare(SortRecord(b->next), order);
    return comparison < 0 || (comparison == 0 && a < b);
  };
  common::MergeHeap<Compaction*, decltype(comes_first)> heap(comes_first);
  for (Compaction& batch : compactions) heap.push(&batch);

  // A k-way merge that leaves each record in its own batch.
  TopN top;
  std::string_view last;
  while (!heap.empty() && top.count < order.limit) {
    Compaction& batch = *heap.top();
    const SortRecord record(batch.next);
    batch.next = record.end();
    if (!order.unique || top.count == 0 || !order.equal(record.compared_bytes(order), last)) {
      if (batch.kept_end != record.start()) {
        std::memmove(batch.kept_end, record.start(), record.stored_size());
      }
      last = SortRecord(batch.kept_end).compared_bytes(order);
      batch.kept_end += record.stored_size();
      ++top.count;
    }
    batch.next < batch.end ? heap.replace_top(&batch) : heap.pop();
  }
  if (top.count == order.limit) top.bound = last;

  batches.clear();
  for (const Compaction& batch : compactions) {
    const auto size = static_cast<std::size_t>(batch.kept_end - batch.begin);
    if (size == 0) continue;
    std::memmove(memory + top.bytes, batch.begin, size);
    batches.emplace_back(memory + top.bytes, size);
    top.bytes += size;
  }
  return top;
}

}  // namespace extsort::files
