#pragma once

#include <string>
#include <vector>

#include "Join.hpp"

namespace harness {

/// Runs a student's partition() and probe(), and logs these lines for the checker to judge:
///
///   buckets COUNT
///   left BUCKET KEY DATA          and `right`: a record of the partitions
///   page ID                       of the result, and then `record KEY DATA` for each on it
///   traffic READS WRITES EMPTY    so far, after each function; EMPTY of the writes had no record
///   outside                       the hash table is not in Mem
///   clue ADVICE                   for a use of Mem that would explain wrong records or an error
class Watcher {
 public:
  void run(const char* left_file, const char* right_file);

  // The classes call these before they act.
  Record numbered(Record record);
  void comparing(const Record& a, const Record& b);
  void emptying(const Page& page);
  void loading_record(const Page& page, const Record& record);
  void loading_pair(const Page& page);
  void reading_into(const Page& page);
  void flushing(const Page& page);

  Disk disk;

 private:
  /// Where the contents of a page of Mem came from.
  enum class Use { kNone, kInput, kRecords, kPairs, kLeftOver };

  /// Null for a page outside Mem.
  Use* use_of(const Page& page);
  void put_to_use(const Page& page, Use use);
  bool is_in_hash_table(const Record& record);
  std::string why_full(const Page& page, const Record& record) const;
  bool is_left(const Record& record) const { return record.number <= left_records_; }

  void clue(const std::string& advice);
  void log_records(const std::string& kind, course_int page_id) const;
  void log_traffic();

  Mem mem_;
  std::vector<Use> uses_ = std::vector<Use>(static_cast<size_t>(MEM_SIZE_IN_PAGE));
  std::vector<bool> has_matched_{false};  ///< By the record's number.
  int records_ = 0;
  int left_records_ = 0;
  int empty_flushes_ = 0;
  bool is_probing_ = false;
  bool has_loaded_a_record_ = false;  ///< Into Mem, while probing.
  bool has_table_outside_ = false;
  bool has_clue_ = false;
};

Watcher& watcher();

}  // namespace harness
