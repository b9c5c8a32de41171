// How the M pages of memory are used:
//
//   partition   | bucket 0 | bucket 1 | ...          | bucket M-2 | input  |
//   probe       | hash page 0 | ... | hash page M-3  | input      | output |
//
// The course assumes that no hash page overflows. Here, a record whose page is full goes to the
// first page with room, and probes of the full page search the whole table. A bucket that exceeds
// the whole table is partitioned again, and block nested loops join what no partitioning can
// separate.

#include "ghj/Join.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <set>
#include <span>

#include "ghj/KeyIndex.hpp"
#include "ghj/Machine.hpp"

namespace ghj {
namespace {

/// Partitions two relations into M - 1 buckets by one digit of partition_hash() in base M - 1: the
/// one worth `place_value`.
std::vector<Bucket> partition_by_digit(const Machine& machine, const PageIds& left,
                                       const PageIds& right, std::uint64_t place_value) {
  Disk* const disk = machine.disk;
  Mem* const mem = machine.mem;
  const Observer& observer = machine.observer;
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
      for (const Record& record : machine.read(page_id, input)) {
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
  Prober(const Machine& machine, bool build_on_left)
      : machine_(machine), build_on_left_(build_on_left), result_(machine, build_on_left) {}

  /// `place_value` is that of the first digit of partition_hash() not yet used for this bucket.
  void join(const Bucket& bucket, std::uint64_t place_value) {
    observer_.report(BucketBegun{bucket});
    const PageIds build_side = build_on_left_ ? bucket.get_left_rel() : bucket.get_right_rel();
    const PageIds probe_side = build_on_left_ ? bucket.get_right_rel() : bucket.get_left_rel();
    const uint records = build_on_left_ ? bucket.num_left_rel_record : bucket.num_right_rel_record;

    if (records <= table_capacity_) {
      build_table(build_side);
      probe_table(probe_side);
    } else if (can_split(bucket)) {
      return partition_again(bucket, place_value);
    } else {
      join_by_blocks(build_side, probe_side);
    }
    release(bucket, place_value);
  }

  PageIds finish() { return result_.finish(); }

 private:
  const Page& read(uint page_id) { return machine_.read(page_id, input_); }
  uint hash_page_of(const Record& record) const { return record.probe_hash() % hash_pages_; }

  /// Makes a new hash table of the records of `pages`, which must fit in it.
  void build_table(std::span<const uint> pages) {
    for (Page* page : used_hash_pages_) page->reset();
    used_hash_pages_.clear();
    overflowed_.clear();
    observer_.report(TableEmptied{});

    uint first_with_room = 0;
    for (const uint page_id : pages) {
      for (const Record& record : read(page_id)) {
        uint hash_page = hash_page_of(record);
        if (mem_->mem_page(hash_page)->full()) {
          observer_.report(HashPageFull{record});
          overflowed_.insert(hash_page);
          while (mem_->mem_page(first_with_room)->full()) ++first_with_room;
          hash_page = first_with_room;
        }
        Page* page = mem_->mem_page(hash_page);
        if (page->empty()) used_hash_pages_.push_back(page);
        page->loadRecord(record);
        observer_.report(RecordBuilt{record, hash_page});
      }
    }
  }

  /// Compares each record of `pages` with those of its hash page, and outputs the matches.
  void probe_table(const PageIds& pages) {
    KeyIndex index(used_hash_pages_);
    std::vector<const Record*> matches;
    for (const uint page_id : pages) {
      for (const Record& record : read(page_id)) {
        const uint hash_page = hash_page_of(record);
        Page* const own_page = mem_->mem_page(hash_page);
        std::span<Page* const> searched(&own_page, 1);
        if (overflowed_.contains(hash_page)) searched = used_hash_pages_;

        matches.clear();
        if (KeyIndex::is_needed_for(searched)) {
          index.find(record, matches);
        } else {
          for (const Page* page : searched) {
            for (const Record& built : *page) {
              // Not ==, which refuses a record that has overflowed from another hash page.
              if (built.same_key(record)) matches.push_back(&built);
            }
          }
        }
        observer_.report(RecordProbed{record, matches});
        for (const Record* built : matches) result_.add(*built, record);
      }
    }
  }

  /// Block nested loops, in which each block of the build side fills the hash table.
  void join_by_blocks(std::span<const uint> build_side, const PageIds& probe_side) {
    observer_.report(NestedLoopsBegun{});
    while (!build_side.empty()) {
      const std::size_t block_pages = std::min<std::size_t>(hash_pages_, build_side.size());
      build_table(build_side.first(block_pages));
      probe_table(probe_side);
      build_side = build_side.subspan(block_pages);
    }
  }

  /// Whether any two records of the bucket differ in partition_hash(). The probe side counts too:
  /// nested loops would read each of its other keys again for every block of a frequent key.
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
    std::optional<uint> saved;
    if (!mem_->mem_page(output_)->empty()) {
      saved = mem_->flushToDisk(disk_, output_);
      observer_.report(OutputParked{*saved});
    }
    const std::vector<Bucket> sub_buckets =
        partition_by_digit(machine_, bucket.get_left_rel(), bucket.get_right_rel(), place_value);
    release(bucket, place_value);
    if (saved) {
      mem_->loadFromDisk(disk_, *saved, output_);
      observer_.report(OutputRestored{*saved});
      disk_->discard(*saved);
    }

    for (const Bucket& sub_bucket : sub_buckets) join(sub_bucket, place_value * sub_buckets.size());
    observer_.report(RepartitionEnded{});
  }

  /// Frees the pages of a bucket that has been read for the last time. Those that partition() made
  /// belong to the caller, and stay.
  void release(const Bucket& bucket, std::uint64_t place_value) {
    const bool is_top_level = place_value == mem_->size() - 1;
    if (is_top_level) return;
    machine_.discard(bucket.get_left_rel());
    machine_.discard(bucket.get_right_rel());
  }

  Machine machine_;
  Disk* disk_ = machine_.disk;
  Mem* mem_ = machine_.mem;
  const Observer& observer_ = machine_.observer;
  bool build_on_left_;
  uint hash_pages_ = mem_->size() - 2;
  std::uint64_t table_capacity_ = std::uint64_t{hash_pages_} * mem_->mem_page(0)->capacity();
  uint input_ = mem_->size() - 2;
  uint output_ = mem_->size() - 1;
  std::vector<Page*> used_hash_pages_;  ///< Those that hold a record, in order of first use.
  std::set<uint> overflowed_;  ///< The hash pages that had no room for one of their records.
  OutputBuffer result_;
};

}  // namespace

std::vector<Bucket> partition(Disk* disk, Mem* mem, PageRange left_rel, PageRange right_rel,
                              const Observer& observer) {
  return partition_by_digit({disk, mem, observer}, page_ids(left_rel), page_ids(right_rel), 1);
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
  Prober prober({disk, mem, observer}, build_on_left);
  for (const Bucket& bucket : partitions) prober.join(bucket, mem->size() - 1);
  return prober.finish();
}

}  // namespace ghj
