#include "ghj/explain/Narrator.hpp"

#include <algorithm>
#include <utility>

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"

namespace ghj {
namespace {

using common::concat;
using common::counted;
using common::Drawing;
using common::printable;

constexpr common::Drawing::View kView{
    "ghj",
#include "ghj/explain/ghj.js.inc"
};

std::string disk_page(uint id) { return concat("page ", id); }
std::string memory_page(uint id) { return concat("memory ", id); }
std::string_view side_name(bool is_left) { return is_left ? "left" : "right"; }

std::string describe(const Record& record) {
  return concat("(", printable(record.key()), record.data().empty() ? "" : " ",
                printable(record.data()), ")");
}

}  // namespace

void Narrator::introduce(PageRange left, PageRange right) {
  drawing_.require_at_most(Drawing::kMaxPages, mem_.size(), "pages of memory");
  drawing_.begin_scene(kView, "Grace hash join",
                       concat("M = ", mem_.size(), " pages of memory, ", config_.records_per_page,
                              " records a page"));
  drawing_.begin_phase("Start");
  drawing_.set("capacity", config_.records_per_page);
  drawing_.set("memory pages", mem_.size());
  const std::size_t left_records = show_relation(left, "left");
  const std::size_t right_records = show_relation(right, "right");
  drawing_.require_at_most(Drawing::kMaxItems, left_records + right_records, "records");
  step(concat("Join ", counted(left_records, "left record"), " on ",
              counted(left.second - left.first, "page"), " with ",
              counted(right_records, "right record"), " on ",
              counted(right.second - right.first, "page"), ", in M = ", mem_.size(),
              " pages of memory."));
}

void Narrator::conclude(const std::vector<uint>& result) {
  drawing_.begin_phase("Done");
  show_active_bucket("");
  show_memory_emptied(mem_.size());
  step(concat("The result is ", counted(pairs_, "pair"), " on ", counted(result.size(), "page"),
              ", after ", counted(mem_.loadFromDiskTimes(), "read"), " and ",
              counted(mem_.flushToDiskTimes(), "write"), "."));
}

void Narrator::on(const PageRead& event) {
  drawing_.copy_page(disk_page(event.disk_page), memory_page(input_));
  step(concat("Read page ", event.disk_page, " (", owners_[event.disk_page], ", ",
              counted(disk_.diskRead(event.disk_page)->size(), "record"),
              ") into the input page."));
}

void Narrator::on(const DealBegun& event) {
  deal_ = event;
  input_ = mem_.size() - 1;
  const bool again = event.place_value > 1;
  drawing_.begin_phase(again ? "Repartition" : "Partition");
  drawing_.set("probing", 0);
  show_memory_emptied(mem_.size());
  step(concat("Deal the ", side_name(event.is_left),
              again ? concat(" side of ", active_bucket_) : " relation",
              " into M - 1 = ", mem_.size() - 1, " buckets, by ",
              again ? concat("the next digit of h1 in base ", mem_.size() - 1) : "h1", "."));
}

void Narrator::on(const RecordDealt& event) {
  const std::size_t slot = slot_of(event.record, input_);
  drawing_.copy_cell(memory_page(input_), slot, memory_page(event.bucket));
  drawing_.spend(memory_page(input_), slot);
  const std::string digit = concat(deal_.place_value > 1 ? concat(" div ", deal_.place_value) : "",
                                   " mod ", mem_.size() - 1, " = ");
  step(concat("Deal ", describe(event.record), ": h1", digit, event.record.partition_hash(), digit,
              event.bucket, ", so it goes to ", bucket_name(event.bucket), "."));
}

void Narrator::on(const BucketFlushed& event) {
  const std::string bucket = bucket_name(event.bucket);
  show_flush(event.bucket, event.disk_page, bucket);
  owners_[event.disk_page] = concat(side_name(deal_.is_left), " side of ", bucket);
  const Page& page = *disk_.diskRead(event.disk_page);
  step(
      page.full()
          ? concat("The page of ", bucket, " is full: flush it to disk page ", event.disk_page, ".")
          : concat("The ", side_name(deal_.is_left), " side has ended: flush ", bucket, ", with ",
                   counted(page.size(), "record"), ", to disk page ", event.disk_page, "."));
}

void Narrator::on(const ProbeBegun& event) {
  build_on_left_ = event.build_on_left;
  drawing_.begin_phase("Build side");
  drawing_.set("probing", 1);
  show_memory_emptied(mem_.size());
  const auto [fewer, more] = std::minmax(event.left_records, event.right_records);
  step(concat(fewer == more ? concat("Both relations have ", counted(fewer, "record"),
                                     ", and on a tie the right one")
                            : concat("With ", counted(fewer, "record"), " against ", more, ", the ",
                                     side_name(build_on_left_), " relation is smaller, so it"),
              " is the build side: it goes into the hash table of M - 2 = ",
              counted(mem_.size() - 2, "page"), "."));
}

void Narrator::on(const BucketBegun& event) {
  const std::string name = bucket_name(buckets_begun_.back()++);
  input_ = mem_.size() - 2;
  nested_blocks_ = 0;
  const uint left = event.bucket.num_left_rel_record;
  const uint right = event.bucket.num_right_rel_record;
  if (left + right == 0) return;
  drawing_.set("probing", 1);
  drawing_.begin_phase(concat("B", name.substr(1)));
  show_active_bucket(name);
  const bool has_output = !mem_.mem_page(mem_.size() - 1)->empty();
  show_memory_emptied(mem_.size() - (has_output ? 1 : 0));
  step(concat("Join ", name, ": build on its ",
              counted(build_on_left_ ? left : right, concat(side_name(build_on_left_), " record")),
              ", then probe with its ",
              counted(build_on_left_ ? right : left, concat(side_name(!build_on_left_), " record")),
              "."));
}

void Narrator::on(const TableEmptied& /*event*/) {
  if (nested_blocks_ == 0) return;
  show_memory_emptied(mem_.size() - 1);
  step(concat("Empty the hash table for block ", ++nested_blocks_, " of the build side."));
}

void Narrator::on(const RecordBuilt& event) {
  const std::size_t slot = slot_of(event.record, input_);
  const uint page = hash_page_of(event.record);
  drawing_.copy_cell(memory_page(input_), slot, memory_page(page));
  drawing_.spend(memory_page(input_), slot);
  step(concat("Build ", apply_h2(event.record), ", so it goes to hash page ", page, "."));
}

void Narrator::on(const HashPageFull& event) {
  const uint page = hash_page_of(event.record);
  drawing_.mark(memory_page(input_), slot_of(event.record, input_));
  drawing_.mark(memory_page(page));
  step(concat("Build ", apply_h2(event.record), ", but hash page ", page, " is full. ",
              nested_blocks_ > 0 ? "That ends this block."
                                 : "Read the bucket again, to see whether h1 can split it."));
}

void Narrator::on(const RecordProbed& event) {
  const std::size_t slot = slot_of(event.record, input_);
  const uint page_id = hash_page_of(event.record);
  const Page& page = *mem_.mem_page(page_id);
  drawing_.mark(memory_page(input_), slot);
  drawing_.spend(memory_page(input_), slot);
  drawing_.mark(memory_page(page_id));
  const auto matches = std::count(page.begin(), page.end(), event.record);
  step(concat("Probe ", apply_h2(event.record), ". Hash page ", page_id,
              page.empty() ? " is empty"
                           : concat(" holds ", counted(page.size(), "record"), ", ",
                                    matches == 0 ? "none" : concat(matches), " with this key"),
              "."));
}

void Narrator::on(const PairMatched& event) {
  ++pairs_;
  struct Source {
    const Record* record;
    uint page;
  };
  Source left{&event.probing, input_};
  Source right{&event.built, hash_page_of(event.built)};
  if (build_on_left_) std::swap(left, right);
  for (const auto [record, page] : {left, right}) {
    drawing_.mark(memory_page(page), slot_of(*record, page));
    drawing_.copy_cell(memory_page(page), slot_of(*record, page), memory_page(mem_.size() - 1));
  }
  step(concat("Match: ", describe(*left.record), " and ", describe(*right.record),
              " go to the output page."));
}

void Narrator::on(const ResultFlushed& event) {
  show_flush(mem_.size() - 1, event.disk_page, "result");
  step(concat(disk_.diskRead(event.disk_page)->full() ? "The output page is full: flush it"
                                                      : "No bucket is left: flush the output page",
              " to disk page ", event.disk_page, "."));
}

void Narrator::on(const RepartitionBegun& /*event*/) {
  buckets_begun_.push_back(0);
  drawing_.begin_phase("Repartition");
  step(concat("The records of ", active_bucket_, " differ in h1, so partition it again."));
}

void Narrator::on(const OutputParked& event) {
  show_flush(mem_.size() - 1, event.disk_page, "parked output");
  step(concat("Partitioning needs all of memory, so park the output page on disk page ",
              event.disk_page, "."));
}

void Narrator::on(const OutputRestored& event) {
  drawing_.set("probing", 1);
  drawing_.copy_page(disk_page(event.disk_page), memory_page(mem_.size() - 1));
  step(concat("Read the parked page ", event.disk_page, " back into the output page."));
}

void Narrator::on(const RepartitionEnded& /*event*/) { buckets_begun_.pop_back(); }

void Narrator::on(const NestedLoopsBegun& /*event*/) {
  nested_blocks_ = 1;
  drawing_.begin_phase("Nested loops");
  step(concat("All records of ", active_bucket_, " have the same h1, so use block nested loops: ",
              "probe with the whole ", side_name(!build_on_left_),
              " side for each tableful of the ", side_name(build_on_left_), "."));
}

std::size_t Narrator::show_relation(PageRange pages, std::string_view side) {
  std::size_t records = 0;
  for (uint id = pages.first; id < pages.second; ++id) {
    owners_[id] = concat(side, " relation");
    records += disk_.diskRead(id)->size();
    if (records > Drawing::kMaxItems) continue;
    drawing_.file_under(disk_page(id), side);
    drawing_.clear(disk_page(id));
    for (const Record& record : *disk_.diskRead(id)) {
      drawing_.add(disk_page(id), {printable(record.key()), printable(record.data()), side});
    }
  }
  return records;
}

void Narrator::show_flush(uint mem_page, uint id, const std::string& group) {
  drawing_.file_under(disk_page(id), group);
  drawing_.copy_page(memory_page(mem_page), disk_page(id));
  drawing_.clear(memory_page(mem_page));
}

void Narrator::show_memory_emptied(uint pages) {
  for (uint id = 0; drawing_.recording() && id < pages; ++id) drawing_.clear(memory_page(id));
}

void Narrator::show_active_bucket(const std::string& name) {
  drawing_.set(std::exchange(active_bucket_, name), 0);
  drawing_.set(name, 1);
}

std::size_t Narrator::slot_of(const Record& record, uint mem_page) {
  return static_cast<std::size_t>(&record - &mem_.mem_page(mem_page)->get_record(0));
}

std::string Narrator::bucket_name(uint number) const {
  std::string name = "bucket ";
  for (std::size_t depth = 0; depth + 1 < buckets_begun_.size(); ++depth) {
    name += concat(buckets_begun_[depth] - 1, ".");
  }
  return concat(name, number);
}

std::string Narrator::apply_h2(const Record& record) const {
  const std::string modulus = concat(" mod ", mem_.size() - 2, " = ");
  return concat(describe(record), ": h2", modulus, record.probe_hash(), modulus,
                hash_page_of(record));
}

void Narrator::step(const std::string& sentence) {
  drawing_.count("pairs", pairs_);
  drawing_.count("page reads", mem_.loadFromDiskTimes());
  drawing_.count("page writes", mem_.flushToDiskTimes());
  trace_.step(sentence);
}

}  // namespace ghj
