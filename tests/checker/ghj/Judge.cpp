#include "tests/checker/ghj/Judge.hpp"

#include <iterator>

#include "tests/checker/ghj/Account.hpp"

namespace checker {
namespace {

class Judge {
 public:
  Judge(const TestInput& input, const Execution& run)
      : input_(input),
        run_(run),
        config_(config_of(input)),
        student_(account_of_student(run, config_)),
        reference_(account_of_reference(input)) {}

  Verdict judge() {
    if (!student_.traffic.empty()) check_partition();
    if (student_.traffic.size() > 1) check_probe();
    if (!run_.breakdown.empty()) fault(run_.breakdown, student_.clue);
    if (const Words printed = split(run_.out + run_.err); !printed.empty()) {
      const std::string first_line = common::printable(printed.front());
      if (run_.breakdown.empty()) {
        fault("stray printing, which the course forbids: " + first_line,
              "stray printing. Take out what you print for debugging: " + first_line);
      } else {
        fault("it printed: " + first_line, "");
      }
    }
    verdict_.is_seen = !student_.clue.empty() && verdict_.advice == student_.clue;
    verdict_.right_output = output_of(reference_);
    verdict_.output = output_of(student_);
    return verdict_;
  }

 private:
  void check_partition() {
    if (student_.buckets != config_.mem_size_in_page - 1) {
      fault(concat("partition() returned ", counted(student_.buckets, "bucket"),
                   "; it should return MEM_SIZE_IN_PAGE - 1 = ", config_.mem_size_in_page - 1),
            "partition() has to return MEM_SIZE_IN_PAGE - 1 buckets, the empty ones too");
    }
    check_side("left", student_.left, relation_of(input_, 'L'));
    check_side("right", student_.right, relation_of(input_, 'R'));
    // With wrong records, other counts would only mislead.
    if (verdict_.faults.empty()) {
      check_traffic(0, "partition()",
                    "flush a bucket's page only when it is full, or at the end of a relation");
    }
  }

  void check_side(const std::string& side, const std::vector<Account::Placement>& placements,
                  const Records& relation) {
    Words found;
    Words misplaced;
    for (const auto& [record, bucket] : placements) {
      found.push_back(describe(record));
      const unsigned home = record.partition_hash() % (config_.mem_size_in_page - 1);
      if (home == bucket) continue;
      misplaced.push_back(concat(found.back(), " is in bucket ", bucket,
                                 ", but partition_hash() % (MEM_SIZE_IN_PAGE - 1) is ", home));
    }
    report(misplaced, side + " record", " in the wrong partition",
           clue_or("a record's bucket is partition_hash() % (MEM_SIZE_IN_PAGE - 1)"));
    Words expected;
    for (const ghj::Record& record : relation) expected.push_back(describe(record));
    compare(expected, found, "record", concat("the ", side, " side of the partitions"),
            "records do not reach their side of the partitions. Read every page and record, and "
            "at the end of each relation flush every bucket that holds any, to that side",
            "a side of the partitions has records that are not its own. Partition each record "
            "once, and "
            "flush the left relation's last pages before the right one starts");
  }

  void check_probe() {
    for (std::size_t i = 0; i < student_.result.size(); ++i) {
      if (student_.result[i].size() % 2 == 0) continue;
      fault(concat("page ", i, " of the result ends with half a pair"),
            clue_or("put both records of a match into the output page, with loadPair()"));
    }
    compare(pairs_of(reference_), pairs_of(student_), "pair", "the result",
            "matches are lost. Compare a record with every record of its hash page, and return "
            "every page that is flushed, the last one too",
            "the result has pairs that it should not. Write a pair once, and only if == holds");
    const bool is_comparable = verdict_.faults.empty();
    check_filling();
    if (is_comparable) {
      check_traffic(1, "probe()", "flush the output page only when it is full, or at the very end");
    }
    if (student_.has_table_outside) {
      fault("the hash table is outside the pages of Mem",
            "the hash table is not in Mem, but in a vector or the like. Load each record into the "
            "memory page for probe_hash() % (MEM_SIZE_IN_PAGE - 2)");
    }
  }

  void check_filling() {
    Words empty_pages;
    Words short_pages;
    for (std::size_t i = 0; i < student_.result.size(); ++i) {
      const std::size_t size = student_.result[i].size();
      if (size == 0) {
        empty_pages.push_back(concat("page ", i));
      } else if (size < config_.records_per_page && i + 1 < student_.result.size()) {
        short_pages.push_back(concat("page ", i, " holds ", size, " of ", config_.records_per_page,
                                     " records; only the last may have room"));
      }
    }
    report(short_pages, "result page", " not full",
           "the output page is flushed while it has room. One page serves all buckets: flush it "
           "only when it is full, or at the very end");
    report(empty_pages, "result page", " empty", kFlushedEmpty);
  }

  /// `step` is the function's place in Account::traffic.
  void check_traffic(std::size_t step, const std::string& function, const char* when_to_flush) {
    const auto during_step = [step](const Account& account, std::size_t Traffic::*count) {
      return account.traffic[step].*count - (step == 0 ? 0 : account.traffic[step - 1].*count);
    };
    const auto check = [&](const char* verb, std::size_t Traffic::*count, const char* if_above,
                           const char* if_below) {
      const std::size_t pages = during_step(student_, count);
      const std::size_t wanted = during_step(reference_, count);
      if (pages == wanted) return;
      const std::string line =
          concat(function, verb, counted(pages, "page"), pages > wanted ? ", above" : ", below",
                 " the reference's ", wanted, ": ", pages > wanted ? if_above : if_below);
      fault(line, line);
    };
    const bool flushed_empty = during_step(student_, &Traffic::empty_writes) > 0;
    check(" read ", &Traffic::reads, "load each page once",
          "load every page with loadFromDisk(), even where nothing can match");
    check(" wrote ", &Traffic::writes, flushed_empty ? kFlushedEmpty : when_to_flush,
          "flush every page that holds records with flushToDisk()");
  }

  void compare(Words expected, Words found, const std::string& noun, const std::string& place,
               const std::string& if_missing, const std::string& if_extra) {
    std::sort(expected.begin(), expected.end());
    std::sort(found.begin(), found.end());
    const auto difference = [](const Words& a, const Words& b) {
      Words only_in_a;
      std::set_difference(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(only_in_a));
      return only_in_a;
    };
    report(difference(expected, found), noun, " missing from " + place, clue_or(if_missing));
    Words extra = difference(found, expected);
    for (std::string& item : extra) {
      if (std::binary_search(expected.begin(), expected.end(), item)) item += ", once too often";
    }
    report(extra, "extra " + noun, " in " + place, clue_or(if_extra));
  }

  /// One line for a kind of fault, with the first as an example.
  void report(const Words& items, const std::string& noun, const std::string& predicate,
              const std::string& advice) {
    if (items.empty()) return;
    fault(concat(counted(items.size(), noun), predicate,
                 items.size() > 1 ? ", for example: " : ": ", items.front()),
          advice);
  }

  /// The first advice stands, since later faults may follow from the first.
  void fault(const std::string& line, const std::string& advice) {
    verdict_.faults.push_back(line);
    if (verdict_.advice.empty()) verdict_.advice = advice;
  }

  std::string clue_or(const std::string& advice) const {
    return student_.clue.empty() ? advice : student_.clue;
  }

  static constexpr const char* kFlushedEmpty =
      "an empty page is flushed, so test empty() before flushToDisk()";

  const TestInput& input_;
  const Execution& run_;
  ghj::Config config_;
  Account student_;
  Account reference_;
  Verdict verdict_;
};

}  // namespace

Verdict judge_join(const TestInput& input, const Execution& run) {
  return Judge(input, run).judge();
}

}  // namespace checker
