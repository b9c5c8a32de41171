#pragma once

#include <numeric>
#include <vector>

#include "ghj/Disk.hpp"
#include "ghj/Events.hpp"
#include "ghj/Mem.hpp"

namespace ghj {

using PageIds = std::vector<uint>;

inline PageIds page_ids(PageRange range) {
  PageIds ids(range.second - range.first);
  std::iota(ids.begin(), ids.end(), range.first);
  return ids;
}

/// What each of the three joins works with.
struct Machine {
  Disk* disk;
  Mem* mem;
  const Observer& observer;

  const Page& read(uint disk_page, uint mem_page) const {
    mem->loadFromDisk(disk, disk_page, mem_page);
    observer.report(PageRead{disk_page, mem_page});
    return *mem->mem_page(mem_page);
  }

  void discard(const PageIds& pages) const {
    for (const uint page_id : pages) disk->discard(page_id);
  }
};

/// Collects a join's pairs in the last page of memory, and writes that page whenever it is full.
class OutputBuffer {
 public:
  OutputBuffer(const Machine& machine, bool built_is_left)
      : machine_(machine), built_is_left_(built_is_left) {}

  void add(const Record& built, const Record& probing) {
    Page* page = machine_.mem->mem_page(mem_page_);
    page->loadPair(built_is_left_ ? built : probing, built_is_left_ ? probing : built);
    machine_.observer.report(PairMatched{built, probing});
    if (page->full()) flush();
  }

  /// Returns the disk pages of the result.
  PageIds finish() {
    if (!machine_.mem->mem_page(mem_page_)->empty()) flush();
    return result_;
  }

 private:
  void flush() {
    result_.push_back(machine_.mem->flushToDisk(machine_.disk, mem_page_));
    machine_.observer.report(ResultFlushed{result_.back()});
  }

  Machine machine_;
  bool built_is_left_;
  uint mem_page_ = machine_.mem->size() - 1;
  PageIds result_;
};

}  // namespace ghj
