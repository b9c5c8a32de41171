// Part 2 of the assignment: ExtSortRange and Page.

#include <sstream>

#include "Toolchain.hpp"
#include "common/keys/Random.hpp"
#include "extsort/ExtSortRange.hpp"
#include "tests/checker/engine/PromptPart.hpp"
#include "tests/checker/extsort/Mistakes.hpp"

namespace checker {
namespace {

/// Values that a merge may have taken to mean "this run has ended".
const Words kMarkerValues = {"0", "2147483647", "-1", "-2147483648", "-30", "1000000000"};

Case sorting_case(const std::vector<unsigned>& constants) {
  const extsort::Config config = config_of({constants});
  const std::size_t per_page = config.tuples_per_page();
  const std::size_t fan_in = config.buffer_pages() - 1;
  Case made{concat(config.buffer_pages(), "_buffers_of_", per_page)};
  const auto add = [&](const Words& tokens) { made.inputs.push_back({constants, tokens}); };

  // From above 10 down to 1, so that each pass moves something.
  const auto falling = [](std::size_t count) {
    Words values = {concat(count + 8)};
    while (--count > 0) values.push_back(concat(count + 1));
    return values;
  };
  common::Random random(fan_in);
  const auto random_values = [&](std::size_t count) {
    Words values(count);
    for (std::string& value : values) value = concat(1 + random.below(count + 10));
    return values;
  };
  const Words sort = {"sort"};

  add(falling(per_page) + Words{"print"} + sort);
  add(falling(per_page + 1) + sort + sort);
  add(Words(per_page + 1, "5") + sort);
  add(falling(fan_in * per_page + 1) + sort);
  add(random_values(fan_in * fan_in * per_page) + sort);
  add(random_values((fan_in * fan_in + 1) * per_page + 1) + sort + random_values(2 * per_page) +
      Words{"print"} + sort + Words{"print"});
  add({"print", "sort", "1", "sort"});
  add(kMarkerValues + falling(per_page) + kMarkerValues + sort);
  return made;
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

  /// The last set's quotients have to be rounded down.
  std::vector<Case> cases() const override {
    return {sorting_case({32, 64, 256}), sorting_case({64, 64, 192}), sorting_case({16, 16, 96}),
            sorting_case({8, 32, 96}), sorting_case({30, 100, 550})};
  }

  std::string explaining_command(const TestInput& input) const override {
    return concat("echo ", show(input), " | ", kProgramFolder,
                  "/externalMergeSort.exe --explain --tuple-size ", input.constants[0],
                  " --page-size ", input.constants[1], " --mem-size ", input.constants[2]);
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

  std::string guess(const Trial& failure) const override {
    const Words& tokens = failure.input.tokens;
    // These come last in a case, so they are to blame if a failure needs them.
    const auto marker = std::find_first_of(tokens.begin(), tokens.end(), kMarkerValues.begin(),
                                           kMarkerValues.end());
    if (marker != tokens.end()) {
      return concat("the value ", *marker, " is mishandled. Any int can be data, so none can ",
                    "mark the end of a run, or stand for \"no minimum yet\"");
    }
    if (tokens == Words{"sort"}) return "a sort of no pages goes wrong. It prints just pass 0";
    if (std::count(tokens.begin(), tokens.end(), "sort") > 1) {
      return "something is left over from the first sort. Every sort starts again from pass 0";
    }
    if (failure.run.is_endless) {
      return "either a merge does not move on in its runs, or groupSize does not grow";
    }
    if (!failure.run.breakdown.empty()) {
      if (!failure.run.breakdown.starts_with("extMergeSort()") || !failure.run.may_be_bad_index) {
        return "";
      }
      return "a merge goes past the end. The last group may have fewer runs, the last run fewer "
             "pages, and the last page fewer values";
    }

    const std::size_t line = failure.verdict.first_wrong_line.value_or(0);
    const std::string right_line = line_of(failure.verdict.right_output, line);
    const std::string found_line = line_of(failure.verdict.output, line);
    if (!right_line.starts_with('|') || !found_line.starts_with('|')) {
      return "the passes are miscounted. After pass 0, each merges B - 1 runs at a time, until one "
             "run is left";
    }
    const Words right = values_of(right_line);
    const Words found = values_of(found_line);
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
