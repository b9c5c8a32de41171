#include "ghj/explain/GraceNarrator.hpp"

#include <algorithm>
#include <string_view>

#include "common/trace/Phrases.hpp"

namespace ghj {

using common::concat;
using common::counted;

namespace {

/// What a question adds about a hash that is negative.
std::string_view sign_rule(const std::string& hash) {
  return hash.starts_with('-') ? " Division rounds down, so no remainder is negative." : "";
}

}  // namespace

void GraceNarrator::introduce(PageRange left, PageRange right) {
  end_of_work_ = "No bucket is left";
  JoinNarrator::introduce("ghj", "Grace hash join", left, right);
}

void GraceNarrator::conclude(const std::vector<uint>& result) {
  // The check whether a bucket can be split reads pages that no formula counts.
  if (every_bucket_fits_) ask_for_ios(result, "No partition is skipped.");
  JoinNarrator::conclude(result, "");
}

void GraceNarrator::on(const PageRead& event) {
  show_read(event);
  step(concat("Read ", describe_page(event.disk_page), " into the input page."));
}

void GraceNarrator::on(const DealBegun& event) {
  partitioning_ = event;
  const bool again = event.place_value > 1;
  drawing_.begin_phase(again ? "Repartition" : "Partition");
  drawing_.set("probing", 0);
  show_memory_emptied(mem_.size());
  step(concat("Partition the ", side_name(event.is_left),
              again ? concat(" side of ", active_group_) : " relation",
              " into M - 1 = ", mem_.size() - 1, " buckets, by ",
              again ? concat("the next digit of h1 in base ", mem_.size() - 1) : "h1", "."));
}

void GraceNarrator::on(const RecordDealt& event) {
  const std::string digit =
      concat(partitioning_.place_value > 1 ? concat(" div ", partitioning_.place_value) : "",
             " mod ", mem_.size() - 1);
  show_marked(event.record);
  drawing_.ask_for_page(
      {"bucket", concat("Which bucket does ", describe(event.record),
                        " go to? It has h1 = ", h1(event.record), ", and the bucket is h1", digit,
                        ".", sign_rule(h1(event.record)))},
      "memory ", {memory_page(event.bucket)});
  show_copied(event.record, event.bucket);
  show_spent(event.record);
  step(concat("Hash ", describe(event.record), ": h1", digit, " = ", h1(event.record), digit, " = ",
              event.bucket, ", so it goes to ", bucket_name(event.bucket), "."));
}

void GraceNarrator::on(const BucketFlushed& event) {
  const std::string bucket = bucket_name(event.bucket);
  show_flush(event.bucket, event.disk_page, bucket);
  owners_[event.disk_page] = concat(side_name(partitioning_.is_left), " side of ", bucket);
  const Page& page = *disk_.diskRead(event.disk_page);
  step(page.full() ? concat("The page of ", bucket, " is full: flush it to disk page ",
                            event.disk_page, ".")
                   : concat("The ", side_name(partitioning_.is_left), " side has ended: flush ",
                            bucket, ", with ", counted(page.size(), "record"), ", to disk page ",
                            event.disk_page, "."));
}

void GraceNarrator::on(const ProbeBegun& event) {
  built_is_left_ = event.build_on_left;
  drawing_.begin_phase("Build side");
  drawing_.set("probing", 1);
  show_memory_emptied(mem_.size());
  const auto [fewer, more] = std::minmax(event.left_records, event.right_records);
  if (fewer > 0 && fewer < more) {
    drawing_.ask_to_choose(
        {"build side",
         concat("The left relation has ", counted(event.left_records, "record"),
                ", and the right one ", event.right_records, ". Which goes into the hash table?")},
        {side_name(true), side_name(false)}, side_name(built_is_left_));
  }
  step(concat(fewer == more ? concat("Both relations have ", counted(fewer, "record"),
                                     ", and on a tie the right one")
                            : concat("With ", counted(fewer, "record"), " against ", more, ", the ",
                                     side_name(built_is_left_), " relation is smaller, so it"),
              " is the build side: it goes into the hash table of M - 2 = ",
              counted(mem_.size() - 2, "page"), "."));
}

void GraceNarrator::on(const BucketBegun& event) {
  const std::string name = bucket_name(buckets_begun_.back()++);
  next_block_ = 0;
  const uint left = event.bucket.num_left_rel_record;
  const uint right = event.bucket.num_right_rel_record;
  if (left + right == 0) return;
  drawing_.set("probing", 1);
  drawing_.begin_phase(concat("B", name.substr(1)));
  show_active_group(name);
  const bool has_output = !mem_.mem_page(mem_.size() - 1)->empty();
  show_memory_emptied(mem_.size() - (has_output ? 1 : 0));
  const uint built = built_is_left_ ? left : right;
  const std::string build_side = counted(built, concat(side_name(built_is_left_), " record"));
  const std::uint64_t capacity = std::uint64_t{mem_.size() - 2} * config_.records_per_page;
  if (built > capacity) {
    every_bucket_fits_ = false;
    step(concat("Join ", name, ": its ", build_side, " exceed the hash table, which holds ",
                capacity, ". Check whether h1 can split it."));
  } else {
    step(concat("Join ", name, ": build on its ", build_side, ", then probe with its ",
                counted(left + right - built, concat(side_name(!built_is_left_), " record")), "."));
  }
}

void GraceNarrator::on(const TableEmptied& /*event*/) {
  overflowed_.clear();
  if (next_block_ == 0) return;
  show_memory_emptied(mem_.size() - 1);
  step(concat("Empty the hash table for block ", next_block_++, " of the build side."));
}

void GraceNarrator::on(const HashPageFull& event) {
  overflowed_.insert(hash_page_of(event.record));
}

void GraceNarrator::on(const RecordBuilt& event) {
  const uint own_page = hash_page_of(event.record);
  const bool is_own = event.hash_page == own_page;
  ask_for_hash_page(event.record, "go to", event.hash_page);
  if (!is_own) drawing_.mark(memory_page(own_page));
  show_copied(event.record, event.hash_page);
  show_spent(event.record);
  step(concat("Build ", apply_h2(event.record), is_own ? "" : ". That page is full",
              ", so it goes to hash page ", event.hash_page, is_own ? "" : ", the first with room",
              "."));
}

void GraceNarrator::on(const RecordProbed& event) {
  const uint page_id = hash_page_of(event.record);
  const Page& page = *mem_.mem_page(page_id);
  ask_for_hash_page(event.record, overflowed_.contains(page_id) ? "hash to" : "probe", page_id);
  show_spent(event.record);
  drawing_.mark(memory_page(page_id));
  const std::string matches =
      concat(event.matches.empty() ? "none" : concat(event.matches.size()), " with this key");
  step(concat("Probe ", apply_h2(event.record), ". Hash page ", page_id,
              page.empty() ? " is empty"
              : overflowed_.contains(page_id)
                  ? " has overflowed, so search the whole table, which has " + matches
                  : concat(" holds ", counted(page.size(), "record"), ", ", matches),
              "."));
}

void GraceNarrator::on(const RepartitionBegun& /*event*/) {
  buckets_begun_.push_back(0);
  drawing_.begin_phase("Repartition");
  step(concat("The records of ", active_group_, " differ in h1, so partition it again."));
}

void GraceNarrator::on(const OutputParked& event) {
  show_flush(mem_.size() - 1, event.disk_page, "saved output");
  step(concat("Partitioning needs all of memory, so save the output page on disk page ",
              event.disk_page, "."));
}

void GraceNarrator::on(const OutputRestored& event) {
  drawing_.set("probing", 1);
  drawing_.copy_page(disk_page(event.disk_page), memory_page(mem_.size() - 1));
  step(concat("Read the saved page ", event.disk_page, " back into the output page."));
}

void GraceNarrator::on(const RepartitionEnded& /*event*/) { buckets_begun_.pop_back(); }

void GraceNarrator::on(const NestedLoopsBegun& /*event*/) {
  next_block_ = 1;
  drawing_.begin_phase("Nested loops");
  step(concat("All records of ", active_group_, " have the same h1, so use block nested loops: ",
              "probe with the whole ", side_name(!built_is_left_), " side for each block of the ",
              side_name(built_is_left_), "."));
}

std::string GraceNarrator::bucket_name(uint number) const {
  std::string name = "bucket ";
  for (std::size_t depth = 0; depth + 1 < buckets_begun_.size(); ++depth) {
    name += concat(buckets_begun_[depth] - 1, ".");
  }
  return concat(name, number);
}

std::string GraceNarrator::h1(const Record& record) const {
  return config_.hash == Hash::kMod ? record.key() : concat(record.partition_hash());
}

std::string GraceNarrator::h2(const Record& record) const {
  return config_.hash == Hash::kMod ? record.key() : concat(record.probe_hash());
}

std::string GraceNarrator::apply_h2(const Record& record) const {
  const std::string modulus = concat(" mod ", mem_.size() - 2, " = ");
  return concat(describe(record), ": h2", modulus, h2(record), modulus, hash_page_of(record));
}

void GraceNarrator::ask_for_hash_page(const Record& record, std::string_view verb, uint right) {
  show_marked(record);
  if (mem_.size() - 2 == 1) return;
  drawing_.ask_for_page(
      {"hash page",
       concat("Which hash page does ", describe(record), " ", verb, "? It has h2 = ", h2(record),
              ", and the page is h2 mod ", mem_.size() - 2,
              right == hash_page_of(record) ? "." : " or, if that is full, the first with room.",
              sign_rule(h2(record)))},
      "memory ", {memory_page(right)});
}

}  // namespace ghj
