#include "Watcher.hpp"

#include "../Harness.hpp"

namespace harness {
namespace {

constexpr const char* kFlushOutput = "flush the output page when it is full, before the next pair";
constexpr const char* kUseProbeHash =
    "a record's page of the hash table is probe_hash() % (MEM_SIZE_IN_PAGE - 2), both when "
    "building and when probing";

course_int bucket_of(const Record& record) {
  return record.partition_hash() % (MEM_SIZE_IN_PAGE - 1);
}

course_int hash_page_of(const Record& record) {
  return record.probe_hash() % (MEM_SIZE_IN_PAGE - 2);
}

}  // namespace

Watcher& watcher() {
  static Watcher the_watcher;
  return the_watcher;
}

void Watcher::run(const char* left_file, const char* right_file) {
  const auto left = disk.read_data(left_file);
  left_records_ = records_;
  const auto right = disk.read_data(right_file);

  enter("partition()");
  vector<Bucket> buckets = ::partition(&disk, &mem_, left, right);
  log("buckets", to_string(buckets.size()));
  for (size_t i = 0; i < buckets.size(); ++i) {
    for (const course_int id : buckets[i].get_left_rel()) log_records("left " + to_string(i), id);
    for (const course_int id : buckets[i].get_right_rel()) log_records("right " + to_string(i), id);
  }
  log_traffic();

  uses_.assign(uses_.size(), Use::kLeftOver);
  is_probing_ = true;
  enter("probe()");
  for (const course_int id : ::probe(&disk, &mem_, buckets)) {
    log("page", to_string(id));
    log_records("record", id);
    has_table_outside_ |= !has_loaded_a_record_ && !disk.diskRead(id)->empty();
  }
  if (has_table_outside_) log("outside", "");
  log_traffic();
}

Record Watcher::numbered(Record record) {
  record.number = ++records_;
  has_matched_.push_back(false);
  return record;
}

void Watcher::comparing(const Record& a, const Record& b) {
  if (hash_page_of(a) != hash_page_of(b)) {
    clue(kUseProbeHash);
    fail("== was used on records that belong to different hash pages");
  }
  if (!is_probing_ || a.key != b.key || is_left(a) == is_left(b)) return;
  has_table_outside_ |= !is_in_hash_table(a) && !is_in_hash_table(b);
  for (const int number : {a.number, b.number}) has_matched_.at(static_cast<size_t>(number)) = true;
}

void Watcher::emptying(const Page& page) {
  if (Use* use = use_of(page)) *use = Use::kNone;
}

void Watcher::loading_record(const Page& page, const Record& record) {
  put_to_use(page, Use::kRecords);
  has_loaded_a_record_ |= is_probing_ && use_of(page) != nullptr;
  if (page.full()) clue(why_full(page, record));
}

void Watcher::loading_pair(const Page& page) {
  put_to_use(page, Use::kPairs);
  if (page.full()) clue(kFlushOutput);
}

void Watcher::reading_into(const Page& page) {
  Use* use = use_of(page);
  if (use != nullptr && *use == Use::kLeftOver) *use = Use::kNone;
  put_to_use(page, Use::kInput);
}

void Watcher::flushing(const Page& page) {
  if (page.empty()) ++empty_flushes_;
  const Use* use = use_of(page);
  if (use != nullptr && *use == Use::kLeftOver) put_to_use(page, Use::kPairs);
}

Watcher::Use* Watcher::use_of(const Page& page) {
  for (course_int id = 0; id < MEM_SIZE_IN_PAGE; ++id) {
    if (mem_.mem_page(id) == &page) return &uses_[static_cast<size_t>(id)];
  }
  return nullptr;
}

void Watcher::put_to_use(const Page& page, Use use) {
  Use* current = use_of(page);
  if (current == nullptr) return;
  const Use before = exchange(*current, use);
  if (page.empty() || before == Use::kNone || before == use) return;

  const string name = "memory page " + to_string(current - uses_.data());
  if (before == Use::kLeftOver) {
    clue(name + " still holds records from partition(): reset the memory before probing");
  } else if (!is_probing_) {
    clue(name + " is the input page and also a bucket: the MEM_SIZE_IN_PAGE - 1 buckets " +
         "leave one page over for the input");
  } else {
    const bool input = before == Use::kInput || use == Use::kInput;
    const bool output = before == Use::kPairs || use == Use::kPairs;
    clue(name + (input ? " is the input page" : " is the output page") + " and also " +
         (input && output ? "the output page" : "a bucket of the hash table") +
         ": the table's MEM_SIZE_IN_PAGE - 2 pages leave one over for input and one for output");
  }
}

bool Watcher::is_in_hash_table(const Record& record) {
  for (course_int id = 0; id < MEM_SIZE_IN_PAGE; ++id) {
    const Page& page = *mem_.mem_page(id);
    if (*use_of(page) == Use::kInput || *use_of(page) == Use::kPairs) continue;
    for (const Record& held : page.records) {
      if (held.number == record.number) return true;
    }
  }
  return false;
}

string Watcher::why_full(const Page& page, const Record& record) const {
  if (!is_probing_) return "flush a bucket's page when it is full, before the next record";
  if (has_matched_.at(static_cast<size_t>(record.number))) return kFlushOutput;
  for (const Record& held : page.records) {
    if (bucket_of(held) != bucket_of(record)) return "empty the hash table after each bucket";
    if (hash_page_of(held) != hash_page_of(record)) return kUseProbeHash;
    if (is_left(held) != is_left(record)) return "put only one relation into the hash table";
  }
  const int built = is_left(record) ? left_records_ : records_ - left_records_;
  if (built <= records_ - built) return "put each record into the hash table once";
  return string("the hash table was built on the ") + (is_left(record) ? "left" : "right") +
         " relation, which is the larger: build on the one with fewer records in all. Count " +
         "records, not pages, and choose once, not bucket by bucket";
}

void Watcher::clue(const string& advice) {
  // What follows the first misuse may be only its effect.
  if (!exchange(has_clue_, true)) log("clue", advice);
}

void Watcher::log_records(const string& kind, course_int page_id) const {
  for (const Record& record : disk.diskRead(page_id)->records) {
    log(kind, record.key + ' ' + record.data);
  }
}

void Watcher::log_traffic() {
  log("traffic", to_string(mem_.loadFromDiskTimes()) + ' ' + to_string(mem_.flushToDiskTimes()) +
                     ' ' + to_string(empty_flushes_));
}

}  // namespace harness
