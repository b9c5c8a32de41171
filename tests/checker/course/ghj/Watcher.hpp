#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "Join.hpp"

namespace harness {

/// Runs a student's partition() and probe(), and logs these lines for the checker to judge:
///
///   buckets COUNT
///   left BUCKET KEY DATA          and `right`: a record of the partitions
///   input ID                      a bucket has this page of the input
///   page ID                       of the result, and then `record KEY DATA` for each on it
///   traffic READS WRITES EMPTY    so far, after each function; EMPTY of the writes had no record
///   outside                       the hash table is not in Mem
///   overlap                       or it is, but a page of it has another use too
///   clue ADVICE                   the function's first misstep, which would explain wrong records
///                                 or an error
class Watcher {
 public:
  void run(const char* left_file, const char* right_file);

  // The classes call these before they act.
  Record numbered(Record record);
  void comparing(const Record& a, const Record& b);
  void emptying(const Page& page);
  void loading_record(const Page& page, const Record& record);
  void loading_pair(const Page& page, const Record& a, const Record& b);
  void reading(course_int disk_page_id, const Page& into);
  void flushing(const Page& page);
  void adding_to_bucket(course_int disk_page_id);
  /// And this once the page is on the disk.
  void flushed(course_int disk_page_id);

  Disk disk;

 private:
  /// What a page of Mem serves for. Each function needs all pages, so none can serve for two.
  enum class Use { kNone, kInput, kRecords, kPairs, kLeftOver };
  /// How far a record has come in partition().
  enum class Progress { kOnDisk, kRead, kCopied, kFlushed, kAdded };
  struct History {
    Progress progress = Progress::kOnDisk;
    bool has_matched = false;
    size_t reads_at_match = 0;
  };

  /// These look at what a function returned, for the step at which records were lost.
  void review_partitions(const std::vector<Bucket>& buckets);
  void review_side(const std::vector<course_int>& page_ids, bool left);
  void review_result(const std::vector<Bucket>& buckets, const std::vector<course_int>& page_ids);

  History& history_of(const Record& record) {
    return histories_.at(static_cast<size_t>(record.number));
  }
  void advance(const Record& record, Progress progress);

  /// Null for a page outside Mem.
  Use* use_of(const Page& page);
  void put_to_use(const Page& page, Use use);
  static bool holds(const Page& page, const Record& record);
  bool is_in_hash_table(const Record& record);
  /// For two records that should never meet: is the input or output page taken for a hash page?
  void find_page_searched(const Record& a, const Record& b);
  std::string why_full(const Page& page, const Record& record);
  bool is_left(const Record& record) const { return record.number <= left_records_; }

  void clue(const std::string& advice);
  void log_records(const std::string& kind, course_int page_id) const;
  void log_traffic();

  Mem mem_;
  std::vector<Use> uses_ = std::vector<Use>(static_cast<size_t>(MEM_SIZE_IN_PAGE));
  std::vector<History> histories_ = std::vector<History>(1);  ///< By the record's number.
  std::set<course_int> pages_read_;                           ///< By the function that is running.
  std::set<course_int> pages_flushed_;     ///< Likewise, but only those with records.
  std::set<std::pair<int, int>> matches_;  ///< The numbers of the records that == has matched.
  size_t pairs_loaded_ = 0;
  course_int input_pages_ = 0;
  int records_ = 0;
  int left_records_ = 0;
  int empty_flushes_ = 0;
  bool is_probing_ = false;
  bool has_loaded_a_record_ = false;  ///< Into a hash table in Mem.
  bool has_table_outside_ = false;
  bool has_table_overlap_ = false;
  bool has_clue_ = false;
};

Watcher& watcher();

}  // namespace harness
