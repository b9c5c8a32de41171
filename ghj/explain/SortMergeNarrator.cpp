#include "ghj/explain/SortMergeNarrator.hpp"

#include <algorithm>

#include "common/Error.hpp"
#include "common/cost/Arithmetic.hpp"
#include "common/cost/JoinCost.hpp"
#include "common/trace/Phrases.hpp"

namespace ghj {

using common::concat;
using common::counted;
using common::run_name;

/// The moves of the join.
constexpr std::string_view kSkipLeft = "Skip the left record";
constexpr std::string_view kSkipRight = "Skip the right record";
constexpr std::string_view kPair = "Pair them";

void SortMergeNarrator::introduce(PageRange left, PageRange right) {
  const common::JoinModel join{.r = {.pages = left.second - left.first},
                               .s = {.pages = right.second - right.first},
                               .frames = mem_.size()};
  formula_ios_ = common::join_cost(join, common::JoinMethod::kMergeInJoin).ios();
  left_ = left;
  right_ = right;
  JoinNarrator::introduce("smj", "Sort-merge join", left, right);
}

void SortMergeNarrator::conclude(const std::vector<uint>& result) {
  const std::uint64_t reads_again = mem_.loadFromDiskTimes() - pages_read_.size();
  show_inputs(0, 0);
  ask_for_ios(result, concat("Every run is read to its end",
                             reads_again > 0 ? concat(", and repeated keys took ",
                                                      counted(reads_again, "more read"))
                                             : "",
                             "."));
  JoinNarrator::conclude(
      result,
      concat(" The formula gives ", formula_ios_, " I/Os, and leaves out writing the result",
             reads_again > 0 ? concat(" and ", counted(reads_again, "read"), " for repeated keys")
                             : "",
             has_empty_relation_ ? ", but counts a run for an empty relation" : "", "."));
}

void SortMergeNarrator::on(const SortPassBegun& event) {
  pass_ = event;
  const std::string_view side = side_name(event.is_left);
  drawing_.begin_phase(concat("Sort ", side, ", pass ", event.pass));
  show_inputs(0, 0);
  show_active_group("");
  if (!has_empty_relation_) {
    const bool sorts = event.pass == 0;
    const std::uint64_t inputs = !sorts ? runs_ : event.is_left ? left_pages_ : right_pages_;
    const uint at_once = mem_.size() - (sorts ? 0 : 1);
    const std::uint64_t runs = common::divide_up(inputs, at_once);
    drawing_.ask_for_number(
        {"runs", concat("Pass ", event.pass, sorts ? " sorts " : " merges ",
                        counted(inputs, sorts ? "page" : "run"), " of the ", side,
                        " relation, up to ", at_once, " at a time. How many runs does it make?")},
        runs);
    drawing_.explain_answer(concat("That makes ", counted(runs, "run"), "."));
  }
  step(event.pass == 0 ? concat("Pass 0 sorts the ", side,
                                " relation into runs of up to M = ", mem_.size(), " pages.")
                       : concat("The join has only M - 1 = ", mem_.size() - 1,
                                " pages for all runs, so pass ", event.pass, " merges the ", side,
                                " runs, up to ", mem_.size() - 1, " at a time."));
}

void SortMergeNarrator::on(const PageRead& event) {
  const bool again = !pages_read_.insert(event.disk_page).second;
  if (event.mem_page < passed_.size()) passed_[event.mem_page] = 0;
  show_read(event);
  step(concat(again ? "More left records have this key, so read " : "Read ",
              describe_page(event.disk_page), again ? " again," : "", " into memory page ",
              event.mem_page, "."));
}

void SortMergeNarrator::on(const BlockSorted& event) {
  std::vector<std::string_view> keys;
  for (uint id = 0; id < event.pages; ++id) {
    show_page(memory_page(id), *mem_.mem_page(id), side_name(pass_.is_left));
    drawing_.mark(memory_page(id));
    for (const Record& record : *mem_.mem_page(id)) keys.push_back(record.key());
  }
  step(concat("Sort the ", counted(keys.size(), "record"),
              " in memory by key: ", common::listed(keys, common::printable), "."));
}

void SortMergeNarrator::on(const MergeBegun& event) {
  const std::size_t runs = event.end_run - event.first_run;
  const std::string_view side = side_name(pass_.is_left);
  show_inputs(pass_.is_left ? runs : 0, pass_.is_left ? 0 : runs);
  step(concat(runs == 1
                  ? concat("Copy the leftover ", side, " run ")
                  : concat("Merge the ", side, " runs ", run_name(pass_.pass - 1, event.first_run),
                           runs == 2 ? " and " : " to "),
              run_name(pass_.pass - 1, event.end_run - 1), " into run ",
              run_name(pass_.pass, event.new_run), "."));
}

void SortMergeNarrator::on(const RecordMerged& event) {
  ask_for_the_least(event.record);
  show_copied(event.record, mem_.size() - 1);
  show_passed(event.record);
  step(concat(describe(event.record),
              " has the least key left in the input pages: move it to the output page."));
}

void SortMergeNarrator::on(const RunPageFlushed& event) {
  const std::string run =
      concat(side_name(pass_.is_left), " run ", run_name(pass_.pass, event.run));
  owners_[event.disk_page] = run;
  runs_ = event.run + 1;
  show_active_group(run);
  show_flush(event.mem_page, event.disk_page, run);
  step(concat("Flush ",
              pass_.pass == 0 ? concat("memory page ", event.mem_page) : "the output page",
              " to disk page ", event.disk_page, ", in ", run, "."));
}

void SortMergeNarrator::on(const MergeJoinBegun& event) {
  drawing_.begin_phase("Merge and join");
  show_inputs(event.left_runs, event.right_runs);
  show_active_group("");
  step(concat("Merge ", counted(event.left_runs, "left run"), " and ",
              counted(event.right_runs, "right run"),
              ", each through a page of memory, and join them in order of key."));
}

void SortMergeNarrator::on(const RecordSkipped& event) {
  if (event.other != nullptr) {
    if (event.is_left) {
      ask_for_move(event.record, *event.other, kSkipLeft);
    } else {
      ask_for_move(*event.other, event.record, kSkipRight);
    }
  }
  show_marked(event.record);
  show_passed(event.record);
  const std::string_view other = side_name(!event.is_left);
  step(concat(describe(event.record), " has no match, since the ", other,
              event.other == nullptr
                  ? " side has ended"
                  : " side is already at key " + common::printable(event.other->key()),
              ": skip it."));
}

void SortMergeNarrator::on(const KeysMet& event) {
  ask_for_move(event.left, event.right, kPair);
  drawing_.explain_answer("The keys are equal.");
  if (drawing_.recording()) {
    const std::uint64_t left = count_key(left_, event.left);
    const std::uint64_t right = count_key(right_, event.left);
    drawing_.ask_for_number(
        {"pairs", concat("How many pairs does key ", common::printable(event.left.key()),
                         " give in all? Look at the whole of both relations.")},
        left * right);
    drawing_.explain_answer(
        concat("That makes ", left, " x ", right, " = ", counted(left * right, "pair"), "."));
  }
  show_marked(event.left);
  show_marked(event.right);
  step(concat("Both sides are at key ", common::printable(event.left.key()),
              ": pair each left record that has it with each right one."));
}

void SortMergeNarrator::on(const PairMatched& event) {
  show_passed(event.built);
  show_passed(event.probing);
  JoinNarrator::on(event);
}

void SortMergeNarrator::show_inputs(std::size_t left_runs, std::size_t right_runs) {
  passed_.assign(left_runs + right_runs, 0);
  drawing_.set("left inputs", left_runs);
  drawing_.set("inputs", left_runs + right_runs);
  show_memory_emptied(mem_.size());
}

void SortMergeNarrator::ask_for_the_least(const Record& least) {
  if (!drawing_.recording()) return;
  std::size_t candidates = 0;
  std::vector<std::string> right;
  for (uint id = 0; id < passed_.size(); ++id) {
    const Page& page = *mem_.mem_page(id);
    if (passed_[id] == page.size()) continue;
    ++candidates;
    if (page.get_record(static_cast<uint>(passed_[id])).key() == least.key()) {
      right.push_back(memory_page(id));
    }
  }
  if (candidates == right.size()) return;
  drawing_.ask_for_page(
      {"least", concat("Which page gives the next record to the output page? ", key_order())},
      "memory ", right);
}

void SortMergeNarrator::ask_for_move(const Record& left, const Record& right,
                                     std::string_view move) {
  drawing_.ask_to_choose(
      {"move", concat("The left side is at ", describe(left), ", and the right side at ",
                      describe(right), ". What does the join do? ", key_order())},
      {kSkipLeft, kSkipRight, kPair}, move);
}

std::string_view SortMergeNarrator::key_order() const {
  return config_.hash == Hash::kMod ? "Keys ascend as numbers."
                                    : "Keys ascend as text, so 10 comes before 9.";
}

std::uint64_t SortMergeNarrator::count_key(PageRange relation, const Record& record) const {
  std::uint64_t count = 0;
  for (uint id = relation.first; id < relation.second; ++id) {
    for (const Record& other : *disk_.diskRead(id)) count += other.same_key(record) ? 1U : 0U;
  }
  return count;
}

void SortMergeNarrator::show_passed(const Record& record) {
  if (!drawing_.recording()) return;
  const uint page = page_of(record);
  passed_[page] = std::max(passed_[page], slot_of(record, page) + 1);
  show_spent(record);
}

}  // namespace ghj
