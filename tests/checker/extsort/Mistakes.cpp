#include "tests/checker/extsort/Mistakes.hpp"

#include <cstddef>
#include <utility>

namespace checker {
namespace {

enum class SortBug {
  kMergesB,
  kMergesTwo,
  kMergesBMinusTwo,
  kMergesAll,
  kPass0MakesRuns,
  kPass0SortsAll,
  kPass0SortsNothing,
  kGroupSizeKept,
  kGroupSizeDoubles,
  kGroupSizeAdded,
  kGroupSizeTimesB,
  kPassForOnePage,
  kPassTooMany,
  kLastPassMissing,
  kDuplicatesLost,
  kShortGroupLost,
  kShortGroupUnmerged,
  kStringOrder,
  kDescending,
  kFixedBuffers,
  kFixedTuples,
  kBuffersFromTuples,
};

constexpr std::pair<SortBug, const char*> kAdvice[] = {
    {SortBug::kMergesB,
     "a B-way merge. One of the B buffer pages is for output, so a pass merges B - 1 runs at a "
     "time"},
    {SortBug::kMergesTwo,
     "a two-way merge, whatever the buffer. A pass merges B - 1 runs at a time"},
    {SortBug::kMergesBMinusTwo,
     "a pass merges B - 2 runs at a time. Only one buffer page is for output, so it merges B - 1"},
    {SortBug::kMergesAll, "pass 1 merges all runs at once. A pass merges only B - 1 at a time"},
    {SortBug::kPass0MakesRuns,
     "pass 0 sorts B pages at a time, as in the textbook. In this course it sorts each page alone"},
    {SortBug::kPass0SortsAll, "pass 0 sorts all the values together. It sorts each page alone"},
    {SortBug::kPass0SortsNothing,
     "pass 0 leaves the pages unsorted. Sort the page's own values, not a copy from getData()"},
    {SortBug::kGroupSizeKept,
     "a second sort goes on with the groupSize of the first. Set it back to 1 in pass 0"},
    {SortBug::kGroupSizeDoubles, "groupSize doubles after a pass. Multiply it by B - 1"},
    {SortBug::kGroupSizeAdded, "groupSize grows by adding. Multiply it by B - 1 after each pass"},
    {SortBug::kGroupSizeTimesB, "groupSize is multiplied by B. Multiply it by B - 1"},
    {SortBug::kPassForOnePage, kPassForOnePageAdvice},
    {SortBug::kPassTooMany, kPassTooManyAdvice},
    {SortBug::kLastPassMissing,
     "the last pass is not printed. Look at when passMergeSort() returns false, and at what "
     "extMergeSort() does then"},
    {SortBug::kDuplicatesLost,
     "a merge drops duplicates, as a std::set would. Equal values all stay"},
    {SortBug::kShortGroupLost,
     "the pages after the last whole group of B - 1 runs are lost. Merge a shorter group too"},
    {SortBug::kShortGroupUnmerged,
     "the pages after the last whole group of B - 1 runs are not merged. Merge a shorter group "
     "too"},
    {SortBug::kStringOrder, "values are compared as strings. Compare them as integers"},
    {SortBug::kDescending,
     "a merge takes the largest value first, as a plain std::priority_queue does. Take the "
     "smallest"},
    {SortBug::kFixedBuffers, "BUFFER_PAGE is hard-coded. It is MEM_BUFFER_SIZE / PAGE_SIZE"},
    {SortBug::kFixedTuples, "TUPLES_PER_PAGE is hard-coded. It is PAGE_SIZE / TUPLE_SIZE"},
    {SortBug::kBuffersFromTuples,
     "BUFFER_PAGE counts tuples, not pages. It is MEM_BUFFER_SIZE / PAGE_SIZE"},
};

/// External merge sort with one bug. A merge is modelled as a sort of its pages.
class FaultySort {
 public:
  FaultySort(SortBug bug, const extsort::Config& config)
      : bug_(bug),
        page_values_((has(SortBug::kFixedTuples) ? extsort::Config{} : config).tuples_per_page()),
        buffers_(has(SortBug::kBuffersFromTuples)
                     ? config.mem_buffer_size / config.tuple_size
                     : (has(SortBug::kFixedBuffers) ? extsort::Config{} : config).buffer_pages()) {}

  std::string run(const Words& tokens) {
    for (const std::string& token : tokens) {
      if (token == "print") {
        print();
      } else if (token == "sort") {
        sort();
      } else {
        values_.push_back(std::stoi(token));
      }
    }
    return output_;
  }

 private:
  bool has(SortBug bug) const { return bug_ == bug; }
  std::size_t pages() const { return (values_.size() + page_values_ - 1) / page_values_; }

  std::size_t fan_in() const {
    if (has(SortBug::kMergesAll)) return pages() + 2;
    if (has(SortBug::kMergesTwo) || (has(SortBug::kMergesBMinusTwo) && buffers_ == 3)) return 2;
    return buffers_ - (has(SortBug::kMergesB) ? 0 : has(SortBug::kMergesBMinusTwo) ? 2 : 1);
  }

  void sort() {
    const std::size_t first_run = has(SortBug::kPass0MakesRuns) ? buffers_ : 1;
    if (!has(SortBug::kGroupSizeKept)) group_size_ = first_run;
    if (!has(SortBug::kPass0SortsNothing)) {
      sort_groups(has(SortBug::kPass0SortsAll) ? pages() + 1 : first_run, false);
    }
    print_pass(0);
    for (int pass = 1; needs_pass(pass); ++pass) {
      sort_groups(group_size_ * fan_in(), true);
      group_size_ = has(SortBug::kGroupSizeDoubles)  ? group_size_ * 2
                    : has(SortBug::kGroupSizeTimesB) ? group_size_ * buffers_
                    : has(SortBug::kGroupSizeAdded)  ? group_size_ + fan_in()
                                                     : group_size_ * fan_in();
      if (!has(SortBug::kLastPassMissing) || group_size_ < pages()) print_pass(pass);
    }
  }

  bool needs_pass(int pass) const {
    if (has(SortBug::kPassForOnePage) && pass == 1) return true;
    return group_size_ < pages() || (has(SortBug::kPassTooMany) && group_size_ == pages());
  }

  void sort_groups(std::size_t group_pages, bool is_merge) {
    const std::size_t length = group_pages * page_values_;
    std::vector<int> sorted;
    for (std::size_t begin = 0; begin < values_.size(); begin += length) {
      std::vector<int> group(values_.data() + begin,
                             values_.data() + std::min(begin + length, values_.size()));
      const bool is_short = is_merge && begin / page_values_ + group_pages > pages();
      if (is_short && has(SortBug::kShortGroupLost)) break;
      if (!is_short || !has(SortBug::kShortGroupUnmerged)) {
        std::sort(group.begin(), group.end(), [&](int a, int b) {
          if (has(SortBug::kStringOrder)) return std::to_string(a) < std::to_string(b);
          return is_merge && has(SortBug::kDescending) ? b < a : a < b;
        });
      }
      if (is_merge && has(SortBug::kDuplicatesLost)) {
        group.erase(std::unique(group.begin(), group.end()), group.end());
      }
      sorted.insert(sorted.end(), group.begin(), group.end());
    }
    values_ = sorted;
  }

  void print_pass(int pass) {
    output_ += concat("-->pass ", pass, "\n");
    print();
  }

  void print() {
    output_ += "| ";
    for (std::size_t i = 0; i < values_.size(); ++i) {
      output_ += concat(i > 0 && i % page_values_ == 0 ? "| " : "", values_[i], " ");
    }
    output_ += " |\n";
  }

  SortBug bug_;
  std::size_t page_values_;
  std::size_t buffers_;
  std::vector<int> values_;
  std::size_t group_size_ = 1;
  std::string output_;
};

}  // namespace

extsort::Config config_of(const TestInput& input) {
  return {.tuple_size = input.constants[0],
          .page_size = input.constants[1],
          .mem_buffer_size = input.constants[2],
          .format = extsort::Format::kStarter};
}

std::vector<Mistake> sorting_mistakes() {
  std::vector<Mistake> mistakes;
  for (const auto& [bug, advice] : kAdvice) {
    mistakes.push_back({advice, [bug = bug](const TestInput& input) {
                          return FaultySort(bug, config_of(input)).run(input.tokens);
                        }});
  }
  return mistakes;
}

}  // namespace checker
