// Part 2 of the assignment: ExtSortRange and Page.

#include <set>
#include <sstream>
#include <utility>

#include "common/keys/Random.hpp"
#include "extsort/ExtSortRange.hpp"
#include "tests/checker/engine/PromptPart.hpp"
#include "tests/checker/engine/System.hpp"
#include "tests/checker/extsort/Mistakes.hpp"

namespace checker {
namespace {

/// Values that a merge may have taken to mean "this run has ended".
const Words kMarkerValues = {"0", "2147483647", "-1", "-2147483648", "-30", "1000000000"};

const Words kSort = {"sort"};
const Words kPrint = {"print"};
constexpr std::string_view kPassHeading = "-->pass";

/// The handout's come first: 4 buffers of 2. The last set's quotients have to be rounded down.
const std::vector<std::vector<unsigned>> kSortingConstants = {
    {32, 64, 256}, {64, 64, 192}, {16, 16, 96}, {8, 32, 96}, {30, 100, 550}};

/// From above 10 down to 2, so that each pass moves something.
Words falling(std::size_t count) {
  Words values = {concat(count + 8)};
  while (--count > 0) values.push_back(concat(count + 1));
  return values;
}

Words shuffled(std::size_t count) {
  common::Random random(count);
  Words values = falling(count);
  for (; count > 1; --count) std::swap(values[count - 1], values[random.below(count)]);
  return values;
}

/// One sort of distinct values on several pages, which is all that other constants have to change.
Case case_of_sizes(const std::vector<unsigned>& constants) {
  const extsort::Config config = config_of({constants});
  const std::size_t per_page = config.tuples_per_page();
  const std::size_t fan_in = config.buffer_pages() - 1;
  return {concat(config.buffer_pages(), "_buffers_of_", per_page),
          {{constants, falling(per_page + 1) + kPrint + kSort},
           {constants, falling(fan_in * per_page + 1) + kSort},
           {constants, shuffled(fan_in * fan_in * per_page) + kSort},
           {constants, shuffled((fan_in * fan_in + 1) * per_page + 1) + kSort}}};
}

/// What the easy cases try one by one, with every set of constants.
Case mixed_sorts() {
  Case made{"mixed_sorts"};
  for (const std::vector<unsigned>& constants : kSortingConstants) {
    const extsort::Config config = config_of({constants});
    const std::size_t per_page = config.tuples_per_page();
    const Words many = shuffled(config.buffer_pages() * config.buffer_pages() * per_page + 1);
    for (const Words& tokens : {kSort + falling(per_page) + kSort + Words{"1"} + kSort + kSort,
                                many + kSort + shuffled(2 * per_page) + kPrint + kSort + kPrint,
                                kMarkerValues + falling(per_page) + kMarkerValues + kSort}) {
      made.inputs.push_back({constants, tokens});
    }
  }
  return made;
}

std::string marker_value(const Words& tokens) {
  const auto marker =
      std::find_first_of(tokens.begin(), tokens.end(), kMarkerValues.begin(), kMarkerValues.end());
  if (marker == tokens.end()) return "";
  return concat("the value ", *marker, " is mishandled. Any int can be data, so none can ",
                "mark the end of a run, or stand for \"no minimum yet\"");
}

std::string sort_of_nothing(const Words& tokens) {
  const auto first = std::find_if(tokens.begin(), tokens.end(),
                                  [](const std::string& token) { return token != "print"; });
  if (first == tokens.end() || *first != "sort") return "";
  return "a sort of no pages goes wrong. It prints just pass 0";
}

std::string second_sort(const Words& tokens) {
  if (std::count(tokens.begin(), tokens.end(), "sort") < 2) return "";
  return "something is left over from the first sort. Every sort starts again from pass 0";
}

std::string equal_values(const Words& tokens) {
  if (!has_repeated_number(tokens)) return "";
  return "equal values are mishandled. A merge keeps them all, and takes one at a time";
}

class SortingPart : public PromptPart {
 public:
  Recipe recipe() const override {
    return {.usage = "make check-sort DIR=path/to/folder",
            .standard = 11,
            .folder = "extsort",
            .handed_in = {"ExtSortRange", "Page"},
            .supplied = {"constants"},
            .required =
                "The course calls ExtSortRange(), load(std::string), print() and "
                "extMergeSort(), which must be public and in no namespace.",
            .constants = {"TUPLE_SIZE", "PAGE_SIZE", "MEM_BUFFER_SIZE"}};
  }

  std::vector<Case> cases() const override {
    const auto easy = [](const char* name, const Words& tokens) {
      return Case{name, {{kSortingConstants[0], tokens}}};
    };
    std::vector<Case> all = {easy("load_and_print", kPrint + falling(5) + kPrint),
                             easy("one_page", falling(2) + kSort),
                             easy("one_merge", falling(6) + kSort),
                             easy("short_last_page", falling(5) + kSort),
                             easy("fewer_runs_than_buffers", falling(4) + kSort),
                             easy("two_merge_passes", shuffled(18) + kSort),
                             easy("short_last_run", shuffled(10) + kSort),
                             easy("no_values", kSort),
                             easy("equal_values", Words{"5", "5", "5", "3", "3", "5"} + kSort),
                             easy("second_sort", falling(6) + kSort + kSort),
                             easy("extreme_values", kMarkerValues + kSort)};
    for (const auto& constants : kSortingConstants) all.push_back(case_of_sizes(constants));
    all.push_back(mixed_sorts());
    return all;
  }

  std::string explaining_command(const TestInput& input) const override {
    return concat("echo ", show(input), " | ", typed_build_path("externalMergeSort.exe"),
                  " --explain --tuple-size ", input.constants[0], " --page-size ",
                  input.constants[1], " --mem-size ", input.constants[2]);
  }

 protected:
  std::string right_output(const TestInput& input) const override {
    extsort::ExtSortRange range(config_of(input));
    std::ostringstream out;
    for (const std::string& token : input.tokens) {
      if (token == "print") {
        range.print(out);
      } else if (token == "sort") {
        range.extMergeSort(out);
      } else {
        range.load(token);
      }
    }
    return out.str();
  }

  std::vector<Mistake> known_mistakes() const override { return sorting_mistakes(); }

  std::size_t extent_of(const std::string& output) const override {
    std::set<std::string> headings;
    for (const std::string& line : split(output)) {
      const std::size_t start = line.find(kPassHeading);
      if (start != std::string::npos) headings.insert(line.substr(start));
    }
    return headings.size();
  }

  bool could_print(const std::string& line) const override {
    return line.empty() || line.starts_with('|') || line.starts_with(kPassHeading);
  }

  std::vector<Hazard> hazards() const override {
    return {sort_of_nothing, marker_value, equal_values, second_sort};
  }

  std::string guess_from_breakdown(const Execution& run) const override {
    if (!run.breakdown.starts_with("extMergeSort()")) return "";
    if (!contains(run.out, kPassHeading)) return "pass 0 goes wrong. It sorts each page alone";
    if (run.is_endless) {
      return "a merge does not end. Each step has to take a value off a run, and a run ends with "
             "its last page";
    }
    if (!run.may_be_bad_index) return "";
    return "a merge goes past the end. The last group may have fewer runs, the last run fewer "
           "pages, and the last page fewer values";
  }

  std::string guess_from_output(const Trial& failure) const override {
    if (failure.run.is_endless && extent_of(failure.run.out) > failure.input.tokens.size() + 1) {
      return "the passes do not end. Multiply groupSize by B - 1 after each, and return false "
             "from passMergeSort() once it is at least the number of pages";
    }
    const auto [right_line, found_line] = wrong_lines(failure.verdict);
    if (right_line.starts_with('|') && found_line.starts_with('|')) {
      return guess_from_pages(values_of(right_line), values_of(found_line));
    }
    const std::size_t passes = extent_of(failure.verdict.output);
    const std::size_t right_passes = extent_of(failure.verdict.right_output);
    if (passes > right_passes) {
      return right_passes == 1 ? kPassForOnePageAdvice : kPassTooManyAdvice;
    }
    if (passes < right_passes) {
      return "a pass is missing. After pass 0, each merges B - 1 runs at a time, and "
             "passMergeSort() returns false only if it finds one run left";
    }
    return "the passes are misnumbered or misprinted. Leave extMergeSort() and print() as the "
           "starter code has them";
  }

 private:
  static std::string guess_from_pages(const Words& right, const Words& found) {
    if (found.size() < right.size()) {
      return "a value is lost. Merge every run to its end, and write the last output page even if "
             "it is not full";
    }
    if (found.size() > right.size()) return "a value is written twice. A pass replaces the pages";
    if (found == right) {
      return "the values are right but the pages are not. Every page but the last holds "
             "PAGE_SIZE / TUPLE_SIZE of them, rounded down, and none is empty";
    }
    return "values are out of place. Pass 0 sorts each page alone, and each later pass merges "
           "B - 1 neighbouring runs from the left, with B = MEM_BUFFER_SIZE / PAGE_SIZE";
  }
};

}  // namespace

std::unique_ptr<Part> make_part() { return std::make_unique<SortingPart>(); }

}  // namespace checker
