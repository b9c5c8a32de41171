#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "ghj/Machine.hpp"

// Reading sorted runs, for the sort-merge join. A run is a list of disk pages, none of them empty.

namespace ghj {

/// Goes through one run, with one page of memory.
class RunReader {
 public:
  RunReader(const Machine& machine, const PageIds& run, uint mem_page)
      : machine_(machine), run_(run), mem_page_(mem_page) {
    machine_.read(run_[0], mem_page_);
  }

  bool done() const { return at_.page == run_.size(); }
  bool is_at(const std::string& key) const { return !done() && record().key() == key; }
  /// These are valid until the reader moves to another page.
  const Record& record() const { return rest_of_page().front(); }
  std::span<const Record> rest_of_page() const {
    const Page& page = *machine_.mem->mem_page(mem_page_);
    return {&page.get_record(at_.record), page.size() - at_.record};
  }

  /// Skips `count` records of this page.
  void advance(uint count = 1) {
    const bool ends_page = count == rest_of_page().size();
    move_to(ends_page ? RunOffset{at_.page + 1, 0} : RunOffset{at_.page, at_.record + count});
  }
  void mark() { mark_ = at_; }
  void return_to_mark() { move_to(mark_); }

 private:
  struct RunOffset {
    std::size_t page = 0;
    uint record = 0;
  };

  void move_to(RunOffset position) {
    at_ = position;
    if (done() || at_.page == page_in_memory_) return;
    page_in_memory_ = at_.page;
    machine_.read(run_[at_.page], mem_page_);
  }

  Machine machine_;
  const PageIds& run_;
  uint mem_page_;
  RunOffset at_;
  RunOffset mark_;
  std::size_t page_in_memory_ = 0;
};

/// Goes through several runs at once in order of key, and among equal keys in order of run.
class RunMerger {
 public:
  /// Takes a page of memory for each run, from `first_mem_page` on.
  RunMerger(const Machine& machine, std::span<const PageIds> runs, uint first_mem_page) {
    readers_.reserve(runs.size());
    for (const PageIds& run : runs) {
      put_back(&readers_.emplace_back(machine, run, first_mem_page++));
    }
  }

  bool done() const { return heap_.empty(); }
  const Record& least() const { return heap_.front()->record(); }
  void advance() {
    RunReader* reader = take();
    reader->advance();
    put_back(reader);
  }

  /// Takes out the readers that are at `key`, the least, so that the caller can move them.
  std::vector<RunReader*> take_all_at(const std::string& key) {
    std::vector<RunReader*> readers;
    while (!done() && least().key() == key) readers.push_back(take());
    return readers;
  }
  void put_back(RunReader* reader) {
    if (reader->done()) return;
    heap_.push_back(reader);
    std::push_heap(heap_.begin(), heap_.end(), comes_later);
  }

 private:
  static bool comes_later(const RunReader* a, const RunReader* b) {
    return a->is_at(b->record().key()) ? a > b : b->record().key_is_below(a->record());
  }

  RunReader* take() {
    std::pop_heap(heap_.begin(), heap_.end(), comes_later);
    RunReader* reader = heap_.back();
    heap_.pop_back();
    return reader;
  }

  std::vector<RunReader> readers_;
  std::vector<RunReader*> heap_;  ///< Those that are neither done nor taken out.
};

}  // namespace ghj
