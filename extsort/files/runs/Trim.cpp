#include "extsort/files/runs/Trim.hpp"

#include <cstring>

#include "common/keys/MergeHeap.hpp"

namespace extsort::files {
namespace {

/// A batch while it is trimmed: what is kept, a gap, and what is still to be looked at.
struct Sieve {
  char* begin;
  char* kept_end;
  const char* next;
  const char* end;
};

}  // namespace

Trimmed trim_batches(char* memory, std::vector<std::string_view>& batches, const Order& order) {
  std::vector<Sieve> sieves;
  for (const std::string_view batch : batches) {
    char* const begin = memory + (batch.data() - memory);
    sieves.push_back({begin, begin, begin, begin + batch.size()});
  }
  const auto comes_first = [&order](const Sieve* a, const Sieve* b) {
    const int comparison = Record(a->next).compare(Record(b->next), order);
    return comparison < 0 || (comparison == 0 && a < b);
  };
  common::MergeHeap<Sieve*, decltype(comes_first)> heap(comes_first);
  for (Sieve& sieve : sieves) heap.push(&sieve);

  // A k-way merge that leaves each record in its own batch.
  Trimmed trimmed;
  std::string_view last;
  while (!heap.empty() && trimmed.count < order.limit) {
    Sieve& sieve = *heap.top();
    const Record record(sieve.next);
    sieve.next = record.end();
    if (!order.unique || trimmed.count == 0 || !order.equal(record.compared_bytes(order), last)) {
      if (sieve.kept_end != record.start()) {
        std::memmove(sieve.kept_end, record.start(), record.stored_size());
      }
      last = Record(sieve.kept_end).compared_bytes(order);
      sieve.kept_end += record.stored_size();
      ++trimmed.count;
    }
    sieve.next < sieve.end ? heap.replace_top(&sieve) : heap.pop();
  }
  if (trimmed.count == order.limit) trimmed.bound = last;

  batches.clear();
  for (const Sieve& sieve : sieves) {
    const auto size = static_cast<std::size_t>(sieve.kept_end - sieve.begin);
    if (size == 0) continue;
    std::memmove(memory + trimmed.bytes, sieve.begin, size);
    batches.emplace_back(memory + trimmed.bytes, size);
    trimmed.bytes += size;
  }
  return trimmed;
}

}  // namespace extsort::files
