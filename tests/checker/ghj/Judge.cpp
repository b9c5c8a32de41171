#include "tests/checker/ghj/Judge.hpp"

#include <iterator>
#include <optional>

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

  /// Stops at the first stage with a fault, since what follows may be only its effect.
  Verdict judge() {
    const int last_stage = input_.last_stage.value_or(kPages);
    begin_stage(kPartitions, partitions_text);
    if (student_.traffic.empty()) return broken_down();
    check_partitions();
    if (!verdict_.faults.empty() || last_stage == kPartitions) return verdict_;

    begin_stage(kPairs, pairs_text);
    if (!run_.breakdown.empty() || student_.traffic.size() < 2) return broken_down();
    check_pairs();
    if (!verdict_.faults.empty() || last_stage == kPairs) return verdict_;

    begin_stage(kPages, pages_text);
    check_filling();
    // probe() reads what partition() wrote, so its counts would go wrong too.
    if (check_traffic(kPartition)) check_traffic(kProbe);
    check_table();
    check_silence();
    return verdict_;
  }

 private:
  void begin_stage(JoinStage stage, std::string (*text_of)(const Account&)) {
    verdict_.stage = stage;
    verdict_.right_output = text_of(reference_);
    verdict_.output = text_of(student_);
    clue_ = student_.clues[stage == kPartitions ? kPartition : kProbe];
  }

  Verdict broken_down() {
    fault(run_.breakdown, clue_);
    if (clue_.empty()) verdict_.kind = run_.kind_of_breakdown();
    if (const auto line = first_printed_line()) fault("it printed: " + *line, "");
    return verdict_;
  }

  void check_partitions() {
    if (student_.buckets != config_.mem_size_in_page - 1) {
      fault(concat("partition() returned ", counted(student_.buckets, "bucket"),
                   "; it should return MEM_SIZE_IN_PAGE - 1 = ", config_.mem_size_in_page - 1),
            "partition() has to return MEM_SIZE_IN_PAGE - 1 buckets, the empty ones too");
    }
    if (!student_.input_pages.empty()) {
      fault(concat("a bucket has disk page ", student_.input_pages[0], ", which is of the input"),
            clue_);
    }
    if (!verdict_.faults.empty()) return;
    check_side("left", student_.left, relation_of(input_, 'L'));
    check_side("right", student_.right, relation_of(input_, 'R'));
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
            "records do not reach their side of the partitions. Add each flushed page to its "
            "bucket, and return those buckets, not copies made before",
            "a record is partitioned twice. Read each page and copy each record once, and add each "
            "flushed page to one bucket");
  }

  void check_pairs() {
    for (std::size_t i = 0; i < student_.result.size(); ++i) {
      if (student_.result[i].size() % 2 == 0) continue;
      fault(concat("page ", i, " of the result ends with half a pair"),
            clue_or("put both records of a match into the output page, with loadPair()"));
      return;
    }
    compare(pairs_of(reference_), pairs_of(student_), "pair", "the result",
            "matches are lost. Build the table from all of a bucket's pages, then compare each "
            "record by == with every record of its hash page, also after a match",
            "the result has pairs that it should not. Write a pair once, and only if == holds");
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

  /// Returns whether it is right.
  bool check_traffic(std::size_t function) {
    const Traffic found = traffic_during(student_, function);
    const Traffic wanted = traffic_during(reference_, function);
    const auto check = [&](const char* verb, std::size_t Traffic::*count, const char* if_above,
                           const char* if_below) {
      if (found.*count == wanted.*count) return;
      const bool is_above = found.*count > wanted.*count;
      const char* remedy = is_above ? if_above : if_below;
      fault(concat(kFunctionNames[function], verb, counted(found.*count, "page"),
                   is_above ? ", above" : ", below", " the reference's ", wanted.*count, ": ",
                   remedy),
            concat(kFunctionNames[function], verb, is_above ? "too many" : "too few",
                   " pages: ", remedy));
    };
    const char* when_to_flush =
        function == kPartition
            ? "flush a bucket's page only when it is full, or at the end of a relation"
            : "flush only the output page, when it is full or at the very end";
    check(" read ", &Traffic::reads, "load each page once",
          "load every page with loadFromDisk(), even where nothing can match");
    check(" wrote ", &Traffic::writes, found.empty_writes > 0 ? kFlushedEmpty : when_to_flush,
          "flush every page that holds records with flushToDisk()");
    return found.reads == wanted.reads && found.writes == wanted.writes;
  }

  void check_table() {
    if (student_.has_table_overlap) {
      fault("the hash table shares a page of Mem with the input or the output", clue_);
    } else if (student_.has_table_outside) {
      fault("the hash table is outside the pages of Mem",
            "the hash table is not in Mem, but in a vector or the like. Load each record into the "
            "memory page for probe_hash() % (MEM_SIZE_IN_PAGE - 2)");
    }
  }

  void check_silence() {
    const auto line = first_printed_line();
    if (!line) return;
    fault("stray printing, which the course forbids: " + *line,
          "stray printing. Take out what you print for debugging, also to std::cerr");
    verdict_.output += concat("it prints: ", *line, "\n");
  }

  std::optional<std::string> first_printed_line() const {
    const std::string printed = run_.out + run_.err;
    if (printed.empty()) return std::nullopt;
    return common::printable(printed.substr(0, printed.find('\n')));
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
    if (verdict_.faults.size() > 1) return;
    verdict_.kind = verdict_.advice = advice;
    verdict_.is_seen = !advice.empty() && advice == clue_;
  }

  std::string clue_or(const std::string& advice) const { return clue_.empty() ? advice : clue_; }

  static constexpr const char* kFlushedEmpty =
      "an empty page is flushed, so test empty() before flushToDisk()";

  const TestInput& input_;
  const Execution& run_;
  ghj::Config config_;
  Account student_;
  Account reference_;
  std::string clue_;  ///< From the function that this stage judges.
  Verdict verdict_;
};

}  // namespace

Verdict judge_join(const TestInput& input, const Execution& run) {
  return Judge(input, run).judge();
}

}  // namespace checker
