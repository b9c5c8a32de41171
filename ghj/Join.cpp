// How the M pages of memory are used:
//
//   partition   | bucket 0 | bucket 1 | ...          | bucket M-2 | input  |
//   probe       | hash page 0 | ... | hash page M-3  | input      | output |
//
// The course assumes that no hash page overflows. When one does, we partition that bucket again,
// and fall back to block nested loops for records that no partitioning can separate.

#include "ghj/Join.hpp"

#include <cstdint>
#include <numeric>
#include <optional>

namespace ghj {
namespace {

using PageIds = std::vector<uint>;

PageIds page_ids(PageRange range) {
  PageIds ids(range.second - range.first);
  std::iota(ids.begin(), ids.end(), range.first);
  return ids;
}

/// Deals two relations into M - 1 buckets by one digit of partition_hash() in base M - 1: the one
/// worth `place_value`.
std::vector<Bucket> deal(Disk* disk, Mem* mem, const PageIds& left, const PageIds& right,
                         std::uint64_t place_value, const Observer& observer) {
  const uint bucket_count = mem->size() - 1;
  const uint input = mem->size() - 1;
  std::vector<Bucket> buckets(bucket_count, Bucket(disk));
  mem->reset();

  for (const bool is_left : {true, false}) {
    observer.report(DealBegun{is_left, place_value});
    const auto flush = [&](uint bucket) {
      const uint page_id = mem->flushToDisk(disk, bucket);
      observer.report(BucketFlushed{bucket, page_id});
      if (is_left) {
        buckets[bucket].add_left_rel_page(page_id);
      } else {
        buckets[bucket].add_right_rel_page(page_id);
      }
    };
    for (const uint page_id : is_left ? left : right) {
      mem->loadFromDisk(disk, page_id, input);
      observer.report(PageRead{page_id});
      for (const Record& record : *mem->mem_page(input)) {
        const auto bucket = static_cast<uint>(record.partition_hash() / place_value % bucket_count);
        mem->mem_page(bucket)->loadRecord(record);
        observer.report(RecordDealt{record, bucket});
        if (mem->mem_page(bucket)->full()) flush(bucket);
      }
    }
    for (uint bucket = 0; bucket < bucket_count; ++bucket) {
      if (!mem->mem_page(bucket)->empty()) flush(bucket);
    }
  }
  mem->mem_page(input)->reset();
  return buckets;
}

/// The probe phase: joins one bucket after another into a shared output page.
class Prober {
 public:
  Prober(Disk* disk, Mem* mem, bool build_on_left, const Observer& observer)
      : disk_(disk), mem_(mem), build_on_left_(build_on_left), observer_(observer) {}

  /// `place_value` is that of the first digit of partition_hash() not yet used for this bucket.
  void join(const Bucket& bucket, std::uint64_t place_value) {
    observer_.report(BucketBegun{bucket});
    const PageIds build_side = build_on_left_ ? bucket.get_left_rel() : bucket.get_right_rel();
    const PageIds probe_side = build_on_left_ ? bucket.get_right_rel() : bucket.get_left_rel();

    Position position;
    bool all_built = build(build_side, position);
    if (!all_built && can_split(bucket)) return partition_again(bucket, place_value);
    if (!all_built) observer_.report(NestedLoopsBegun{});
    scan(probe_side);

    // Block nested loops: scan the other side again for each table that the rest can fill.
    while (!all_built) {
      all_built = build(build_side, position);
      scan(probe_side);
    }
  }

  PageIds finish() {
    if (!mem_->mem_page(output_)->empty()) flush_output();
    return result_;
  }

 private:
  /// A record within a list of pages.
  struct Position {
    std::size_t page = 0;
    uint record = 0;
  };

  const Page& read(uint page_id) {
    mem_->loadFromDisk(disk_, page_id, input_);
    observer_.report(PageRead{page_id});
    return *mem_->mem_page(input_);
  }

  Page* hash_page(const Record& record) {
    return mem_->mem_page(record.probe_hash() % hash_pages_);
  }

  /// Makes a new hash table of the records from `position` on. Returns false, with `position` at
  /// the first record left out, if that record's hash page is full.
  bool build(const PageIds& side, Position& position) {
    for (Page* page : used_hash_pages_) page->reset();
    used_hash_pages_.clear();
    observer_.report(TableEmptied{});

    for (; position.page < side.size(); ++position.page, position.record = 0) {
      const Page& input = read(side[position.page]);
      for (; position.record < input.size(); ++position.record) {
        const Record& record = input.get_record(position.record);
        Page* page = hash_page(record);
        if (page->full()) {
          observer_.report(HashPageFull{record});
          return false;
        }
        if (page->empty()) used_hash_pages_.push_back(page);
        page->loadRecord(record);
        observer_.report(RecordBuilt{record});
      }
    }
    return true;
  }

  /// Looks up every record of `side` in the hash table.
  void scan(const PageIds& side) {
    for (const uint page_id : side) {
      for (const Record& record : read(page_id)) {
        observer_.report(RecordProbed{record});
        for (const Record& built : *hash_page(record)) {
          if (built == record) emit(built, record);
        }
      }
    }
  }

  void emit(const Record& built, const Record& probing) {
    Page* output = mem_->mem_page(output_);
    output->loadPair(build_on_left_ ? built : probing, build_on_left_ ? probing : built);
    observer_.report(PairMatched{built, probing});
    if (output->full()) flush_output();
  }

  void flush_output() {
    result_.push_back(mem_->flushToDisk(disk_, output_));
    observer_.report(ResultFlushed{result_.back()});
  }

  /// Whether any two records of the bucket differ in partition_hash().
  bool can_split(const Bucket& bucket) {
    std::optional<uint> first_hash;
    for (const PageIds& side : {bucket.get_left_rel(), bucket.get_right_rel()}) {
      for (const uint page_id : side) {
        for (const Record& record : read(page_id)) {
          if (!first_hash) first_hash = record.partition_hash();
          if (record.partition_hash() != *first_hash) return true;
        }
      }
    }
    return false;
  }

  void partition_again(const Bucket& bucket, std::uint64_t place_value) {
    observer_.report(RepartitionBegun{});
    // Partitioning needs all M pages, so the unfinished output page waits on disk.
    std::optional<uint> parked;
    if (!mem_->mem_page(output_)->empty()) {
      parked = mem_->flushToDisk(disk_, output_);
      observer_.report(OutputParked{*parked});
    }
    const std::vector<Bucket> parts =
        deal(disk_, mem_, bucket.get_left_rel(), bucket.get_right_rel(), place_value, observer_);
    if (parked) {
      mem_->loadFromDisk(disk_, *parked, output_);
      observer_.report(OutputRestored{*parked});
      disk_->discard(*parked);
    }

    for (const Bucket& part : parts) {
      join(part, place_value * parts.size());
      for (const uint page_id : part.get_left_rel()) disk_->discard(page_id);
      for (const uint page_id : part.get_right_rel()) disk_->discard(page_id);
    }
    observer_.report(RepartitionEnded{});
  }

  Disk* disk_;
  Mem* mem_;
  bool build_on_left_;
  const Observer& observer_;
  uint hash_pages_ = mem_->size() - 2;
  uint input_ = mem_->size() - 2;
  uint output_ = mem_->size() - 1;
  std::vector<Page*> used_hash_pages_;  ///< So that emptying the table does not cost M steps.
  PageIds result_;
};

}  // namespace

std::vector<Bucket> partition(Disk* disk, Mem* mem, PageRange left_rel, PageRange right_rel,
                              const Observer& observer) {
  return deal(disk, mem, page_ids(left_rel), page_ids(right_rel), 1, observer);
}

std::vector<uint> probe(Disk* disk, Mem* mem, std::vector<Bucket>& partitions,
                        const Observer& observer) {
  std::uint64_t left_records = 0;
  std::uint64_t right_records = 0;
  for (const Bucket& bucket : partitions) {
    left_records += bucket.num_left_rel_record;
    right_records += bucket.num_right_rel_record;
  }

  const bool build_on_left = left_records < right_records;
  observer.report(ProbeBegun{left_records, right_records, build_on_left});

  mem->reset();
  Prober prober(disk, mem, build_on_left, observer);
  for (const Bucket& bucket : partitions) prober.join(bucket, mem->size() - 1);
  return prober.finish();
}

}  // namespace ghj
