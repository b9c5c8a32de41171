#include "Watcher.hpp"

#include <algorithm>

#include "../Harness.hpp"

namespace harness {
namespace {

constexpr const char* kFlushOutput = "flush the output page when it is full, before the next pair";
constexpr const char* kFlushLastPairs =
    "pairs in the output page are never flushed. Keep that page from bucket to bucket, which "
    "Mem::reset() does not, and flush it at the very end if it holds any";
constexpr const char* kCopyRecords =
    "Copy each record into its bucket's memory page with loadRecord(), flush that page, and give "
    "the bucket the id that flushToDisk() returns";
constexpr const char* kPageRange =
    "A relation's pages go from `first` up to, but not including, `second`";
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
  input_pages_ = right.second;

  enter("partition()");
  vector<Bucket> buckets = ::partition(&disk, &mem_, left, right);
  review_partitions(buckets);
  log("buckets", to_string(buckets.size()));
  for (size_t i = 0; i < buckets.size(); ++i) {
    for (const course_int id : buckets[i].get_left_rel()) log_records("left " + to_string(i), id);
    for (const course_int id : buckets[i].get_right_rel()) log_records("right " + to_string(i), id);
  }
  log_traffic();

  uses_.assign(uses_.size(), Use::kLeftOver);
  pages_read_.clear();
  pages_flushed_.clear();
  has_clue_ = false;
  is_probing_ = true;
  enter("probe()");
  vector<Bucket> given = buckets;
  const vector<course_int> result = ::probe(&disk, &mem_, given);
  review_result(buckets, result);
  for (const course_int id : result) {
    log("page", to_string(id));
    log_records("record", id);
    has_table_outside_ |= !has_loaded_a_record_ && !disk.diskRead(id)->empty();
  }
  if (has_table_outside_) log(has_table_overlap_ ? "overlap" : "outside", "");
  log_traffic();
}

void Watcher::review_partitions(const vector<Bucket>& buckets) {
  for (const Bucket& bucket : buckets) {
    review_side(bucket.get_left_rel(), true);
    review_side(bucket.get_right_rel(), false);
  }
  Progress least = Progress::kAdded;
  for (size_t i = 1; i < histories_.size(); ++i) least = min(least, histories_[i].progress);
  if (least == Progress::kOnDisk) {
    clue(string("a page of the input is never read. ") + kPageRange);
  } else if (least == Progress::kRead) {
    clue(
        "a record is read, but copied to no bucket's page. Copy every record of the input page, "
        "also one that finds its bucket's page full");
  } else if (least == Progress::kCopied) {
    clue(
        "records are copied to a bucket's page, but never flushed. At the end of each relation, "
        "flush every bucket that holds any");
  } else if (least == Progress::kFlushed) {
    clue(
        "a page is flushed, but no bucket gets its id. Add what flushToDisk() returns to the "
        "bucket itself, not to a copy of it");
  }
}

void Watcher::review_side(const vector<course_int>& page_ids, bool left) {
  for (const course_int id : page_ids) {
    if (id < input_pages_) log("input", to_string(id));
    for (const Record& record : disk.diskRead(id)->records) {
      advance(record, Progress::kAdded);
      if (is_left(record) == left) continue;
      clue(left ? string("records of the right relation are on a bucket's left side. Add their "
                         "pages with add_right_rel_page(). ") +
                      kPageRange
                : "records of the left relation are on a bucket's right side. Flush all of them "
                  "before the right relation starts, and add their pages with add_left_rel_page()");
    }
  }
}

void Watcher::review_result(const vector<Bucket>& buckets, const vector<course_int>& page_ids) {
  const set<course_int> returned(page_ids.begin(), page_ids.end());
  if (!includes(returned.begin(), returned.end(), pages_flushed_.begin(), pages_flushed_.end())) {
    clue("a page is flushed, but is not in the result. Return every id that flushToDisk() gives");
  }
  for (course_int id = 0; id < MEM_SIZE_IN_PAGE; ++id) {
    const Page& page = *mem_.mem_page(id);
    if (*use_of(page) == Use::kPairs && !page.empty()) clue(kFlushLastPairs);
  }
  if (pairs_loaded_ > 0 && pairs_loaded_ < matches_.size()) {
    clue(
        "a match is found, but not written. Load every pair, also one that finds the output page "
        "full");
  }
  for (const Bucket& bucket : buckets) {
    if (bucket.num_left_rel_record == 0 || bucket.num_right_rel_record == 0) continue;
    for (const vector<course_int>& side : {bucket.get_left_rel(), bucket.get_right_rel()}) {
      for (const course_int id : side) {
        if (pages_read_.count(id) > 0) continue;
        clue(
            "a page of the partitions is never read. Go through all MEM_SIZE_IN_PAGE - 1 buckets, "
            "and through every page of both sides");
      }
    }
  }
}

Record Watcher::numbered(Record record) {
  record.number = ++records_;
  histories_.emplace_back();
  return record;
}

void Watcher::comparing(const Record& a, const Record& b) {
  if (is_probing_ && (hash_page_of(a) != hash_page_of(b) || is_left(a) == is_left(b))) {
    find_page_searched(a, b);
  }
  if (hash_page_of(a) != hash_page_of(b)) {
    clue(kUseProbeHash);
    fail("== was used on records that belong to different hash pages");
  }
  if (!is_probing_ || a.key != b.key || is_left(a) == is_left(b)) return;
  has_table_outside_ |= !is_in_hash_table(a) && !is_in_hash_table(b);
  for (History* history : {&history_of(a), &history_of(b)}) {
    history->has_matched = true;
    history->reads_at_match = mem_.loadFromDiskTimes();
  }
  matches_.insert(minmax(a.number, b.number));
}

void Watcher::emptying(const Page& page) {
  Use* use = use_of(page);
  if (use == nullptr) return;
  if (*use == Use::kLeftOver) *use = Use::kNone;
  if (*use == Use::kPairs && !page.empty()) clue(kFlushLastPairs);
}

void Watcher::loading_record(const Page& page, const Record& record) {
  if (const Use* use = use_of(page)) {
    // A pair may be loaded record by record. But a record that matched before the latest read may
    // also be going into a table that is built again.
    const History& history = history_of(record);
    const bool is_output =
        history.has_matched &&
        (*use != Use::kRecords || history.reads_at_match == mem_.loadFromDiskTimes());
    put_to_use(page, is_output ? Use::kPairs : Use::kRecords);
    advance(record, Progress::kCopied);
    has_loaded_a_record_ |= is_probing_ && !is_output;
    if (!is_probing_ && !page.empty() && bucket_of(page.records[0]) != bucket_of(record)) {
      clue("a record's bucket is partition_hash() % (MEM_SIZE_IN_PAGE - 1)");
    }
  }
  if (page.full()) clue(why_full(page, record));
}

void Watcher::loading_pair(const Page& page, const Record& a, const Record& b) {
  put_to_use(page, Use::kPairs);
  ++pairs_loaded_;
  if (page.full()) clue(kFlushOutput);
  if (is_left(a) == is_left(b) && a.key == b.key) {
    clue(
        "both records of a pair are from one relation. Build on one side of a bucket, probe with "
        "the other, and pair the probing record with the one in the table");
  }
}

void Watcher::reading(course_int disk_page_id, const Page& into) {
  if (!is_probing_ && disk_page_id >= input_pages_) {
    clue(string("a page beyond the input is read. ") + kPageRange);
  }
  if (is_probing_ && disk_page_id < input_pages_) {
    clue(
        "probe() reads a page that is in no bucket. Read the ids that get_left_rel() and "
        "get_right_rel() hold, not their places in those vectors");
  }
  Use* use = use_of(into);
  if (use != nullptr && *use == Use::kLeftOver) *use = Use::kNone;
  put_to_use(into, Use::kInput);
  pages_read_.insert(disk_page_id);
  for (const Record& record : disk.diskRead(disk_page_id)->records)
    advance(record, Progress::kRead);
}

void Watcher::flushing(const Page& page) {
  if (page.empty()) ++empty_flushes_;
  const Use* use = use_of(page);
  if (use != nullptr && !page.empty() && (*use == Use::kLeftOver || *use == Use::kInput)) {
    put_to_use(page, is_probing_ ? Use::kPairs : Use::kRecords);
  }
}

void Watcher::flushed(course_int disk_page_id) {
  for (const Record& record : disk.diskRead(disk_page_id)->records) {
    advance(record, Progress::kFlushed);
    pages_flushed_.insert(disk_page_id);
  }
}

void Watcher::adding_to_bucket(course_int disk_page_id) {
  if (disk_page_id >= input_pages_ && disk_page_id < static_cast<course_int>(disk.pages.size()))
    return;
  clue(string("a bucket is given the id of an input page or a memory page. ") + kCopyRecords);
}

void Watcher::advance(const Record& record, Progress progress) {
  history_of(record).progress = max(history_of(record).progress, progress);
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
  if (before == Use::kNone || before == use || (before == Use::kLeftOver && page.empty())) return;

  const string name = "memory page " + to_string(current - uses_.data());
  if (before == Use::kLeftOver) {
    clue(name + " still holds records from partition(): reset the memory before probing");
  } else if (!is_probing_) {
    clue(name + " is the input page and also a bucket: the MEM_SIZE_IN_PAGE - 1 buckets " +
         "leave one page over for the input, which is never flushed. " + kCopyRecords);
  } else {
    const bool input = before == Use::kInput || use == Use::kInput;
    const bool output = before == Use::kPairs || use == Use::kPairs;
    has_table_overlap_ |= !has_clue_ && !(input && output);
    clue(name + (input ? " is the input page" : " is the output page") + " and also " +
         (input && output ? "the output page" : "a bucket of the hash table") +
         ": the table's MEM_SIZE_IN_PAGE - 2 pages leave one over for input and one for output");
  }
}

bool Watcher::holds(const Page& page, const Record& record) {
  return any_of(page.records.begin(), page.records.end(),
                [&](const Record& held) { return held.number == record.number; });
}

bool Watcher::is_in_hash_table(const Record& record) {
  for (course_int id = 0; id < MEM_SIZE_IN_PAGE; ++id) {
    const Page& page = *mem_.mem_page(id);
    const Use use = *use_of(page);
    if (use != Use::kInput && use != Use::kPairs && holds(page, record)) return true;
  }
  return false;
}

void Watcher::find_page_searched(const Record& a, const Record& b) {
  if (is_in_hash_table(a) || is_in_hash_table(b)) return;
  for (course_int id = 0; id < MEM_SIZE_IN_PAGE; ++id) {
    const Page& page = *mem_.mem_page(id);
    const Use use = *use_of(page);
    if ((use == Use::kInput && holds(page, a) && holds(page, b)) ||
        (use == Use::kPairs && has_loaded_a_record_ && (holds(page, a) || holds(page, b)))) {
      put_to_use(page, Use::kRecords);
    }
  }
}

string Watcher::why_full(const Page& page, const Record& record) {
  if (!is_probing_) return "flush a bucket's page when it is full, before the next record";
  if (history_of(record).has_matched) return kFlushOutput;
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
