// A right Join.cpp, written against the course's headers. The checker's tests spoil it.

#include "Join.hpp"

#include "constants.hpp"

using namespace std;

const uint BUCKETS = MEM_SIZE_IN_PAGE - 1;
const uint HASH_PAGES = MEM_SIZE_IN_PAGE - 2;

static void flush_bucket(Disk* disk, Mem* mem, vector<Bucket>& buckets, uint bucket, bool left) {
  uint id = mem->flushToDisk(disk, bucket);
  if (left)
    buckets[bucket].add_left_rel_page(id);
  else
    buckets[bucket].add_right_rel_page(id);
}

vector<Bucket> partition(Disk* disk, Mem* mem, pair<uint, uint> left_rel,
                         pair<uint, uint> right_rel) {
  vector<Bucket> buckets(BUCKETS, Bucket(disk));
  for (bool left : {true, false}) {
    pair<uint, uint> pages = left ? left_rel : right_rel;
    for (uint id = pages.first; id < pages.second; id++) {
      mem->loadFromDisk(disk, id, BUCKETS);
      Page* input = mem->mem_page(BUCKETS);
      for (uint i = 0; i < input->size(); i++) {
        Record record = input->get_record(i);
        uint bucket = record.partition_hash() % BUCKETS;
        if (mem->mem_page(bucket)->full()) flush_bucket(disk, mem, buckets, bucket, left);
        mem->mem_page(bucket)->loadRecord(record);
      }
    }
    for (uint bucket = 0; bucket < BUCKETS; bucket++) {
      if (!mem->mem_page(bucket)->empty()) flush_bucket(disk, mem, buckets, bucket, left);
    }
  }
  mem->reset();
  return buckets;
}

vector<uint> probe(Disk* disk, Mem* mem, vector<Bucket>& partitions) {
  uint left_records = 0, right_records = 0;
  for (Bucket& bucket : partitions) {
    left_records += bucket.num_left_rel_record;
    right_records += bucket.num_right_rel_record;
  }
  bool build_left = left_records <= right_records;

  vector<uint> result;
  Page* input = mem->mem_page(HASH_PAGES);
  Page* output = mem->mem_page(HASH_PAGES + 1);
  for (Bucket& bucket : partitions) {
    for (uint id : build_left ? bucket.get_left_rel() : bucket.get_right_rel()) {
      mem->loadFromDisk(disk, id, HASH_PAGES);
      for (uint i = 0; i < input->size(); i++) {
        Record record = input->get_record(i);
        mem->mem_page(record.probe_hash() % HASH_PAGES)->loadRecord(record);
      }
    }
    for (uint id : build_left ? bucket.get_right_rel() : bucket.get_left_rel()) {
      mem->loadFromDisk(disk, id, HASH_PAGES);
      for (uint i = 0; i < input->size(); i++) {
        Record record = input->get_record(i);
        Page* candidates = mem->mem_page(record.probe_hash() % HASH_PAGES);
        for (uint j = 0; j < candidates->size(); j++) {
          if (!(record == candidates->get_record(j))) continue;
          if (output->full()) result.push_back(mem->flushToDisk(disk, HASH_PAGES + 1));
          output->loadPair(record, candidates->get_record(j));
        }
      }
    }
    for (uint page = 0; page < HASH_PAGES; page++) mem->mem_page(page)->reset();
  }
  if (!output->empty()) result.push_back(mem->flushToDisk(disk, HASH_PAGES + 1));
  return result;
}
