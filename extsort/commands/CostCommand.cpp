#include "extsort/commands/CostCommand.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "common/Error.hpp"
#include "common/cli/CostOptions.hpp"
#include "common/cli/OptionParser.hpp"
#include "common/cost/Arithmetic.hpp"
#include "common/cost/SortCost.hpp"
#include "common/cost/Working.hpp"
#include "common/trace/Phrases.hpp"

namespace extsort {
namespace {

using common::concat;
using common::counted;
using common::describe_passes;
using common::kMaxSortPages;
using common::SortModel;
using common::UsageError;

/// A count that is 0 was not given.
struct CostOptions {
  std::uint64_t pages = 0;
  std::uint64_t buffers = 0;
  std::uint64_t passes = 0;
  std::uint64_t records = 0;
  std::uint64_t records_per_page = 0;
  std::optional<bool> sorts_single_pages;
  std::uint64_t run_pages = 0;
  std::uint64_t fan_in = 0;
  std::uint64_t block_pages = 0;
  bool no_final_write = false;
  std::optional<double> seek_ms;
  std::optional<double> transfer_ms;
  bool in_detail = false;

  bool operator==(const CostOptions&) const = default;
};

CostOptions read_cost_options(common::Arguments arguments) {
  constexpr double kMaxMilliseconds = 1'000'000;
  CostOptions options;
  common::OptionParser parser(
      {.path = "externalMergeSort.exe cost",
       .about = "Prints the runs after each pass of an external merge sort, and its page reads\n"
                "and writes. Any two of --pages, --buffers and --passes give the third.",
       .example = "externalMergeSort.exe cost --pages 108 --buffers 5"});
  const auto add_count = [&](std::string_view declaration, std::string help, std::uint64_t& target,
                             std::uint64_t min) {
    common::add_quantity(parser, declaration, std::move(help), target, min, kMaxSortPages);
  };
  add_count("--pages N", "pages to sort", options.pages, 1);
  add_count("--buffers B", "buffer pages", options.buffers, 1);
  parser.add_alias("--frames B");
  parser.since(2, [&] { add_count("--passes P", "passes, pass 0 included", options.passes, 1); });
  parser.since(3, [&] {
    add_count("--records N", "records to sort, in place of --pages", options.records, 1);
    add_count("--records-per-page T", "records that a page holds", options.records_per_page, 1);
    parser.add_alias("--tuples-per-page T");
    parser.add("--pass0 METHOD", "pages (one at a time), or runs (of B pages)",
               [&](const std::string& value) {
                 if (value == "replacement") {
                   throw UsageError("give the length of its runs, about 2B, as --run-pages");
                 }
                 options.sorts_single_pages =
                     common::parse_choice<bool>(value, {{"pages", true}, {"runs", false}});
               });
    add_count("--run-pages N", "pages of each first run (default B)", options.run_pages, 1);
    add_count("--fan-in F", "runs merged at once (default B - 1)", options.fan_in, 2);
    add_count("--block-pages b", "pages moved at once: the fan-in is B / b - 1",
              options.block_pages, 1);
    parser.add_flag("--no-final-write", "the last pass is not written", options.no_final_write);
    common::add_real_quantity(parser, "--seek-ms X", "adds the time, at X ms for each seek",
                              options.seek_ms, kMaxMilliseconds);
    common::add_real_quantity(parser, "--transfer-ms Y", "adds the time, at Y ms for each page",
                              options.transfer_ms, kMaxMilliseconds);
    parser.add_flag("--detail", "adds each pass's run lengths, I/Os and seeks", options.in_detail);
  });
  parser.parse(arguments, 0, 0);
  return options;
}

/// The pages that are given, as such or as records, or else 0.
std::uint64_t given_pages(const CostOptions& options) {
  if (options.pages > 0 && options.records + options.records_per_page > 0) {
    throw UsageError("--records and --records-per-page take the place of --pages; leave that out");
  }
  if (options.records == 0) return options.pages;
  if (options.records_per_page == 0) throw UsageError("--records needs --records-per-page");
  return common::divide_up(options.records, options.records_per_page);
}

void check_buffers(const SortModel& sort) {
  const std::uint64_t needed = sort.min_buffers();
  std::string merge = sort.fan_in > 0 ? concat("--fan-in ", sort.fan_in) : "a merge";
  if (sort.block_pages > 1) merge += concat(" with --block-pages ", sort.block_pages);
  if (needed > kMaxSortPages) {
    throw UsageError(concat(merge, " needs more than ", kMaxSortPages, " buffers"));
  }
  if (sort.buffers > 0 && sort.buffers < needed) {
    throw UsageError(
        concat(merge, " needs ", needed, " buffers, but there are ", sort.buffers,
               sort.fan_in > 0 ? "" : "; --buffers counts one frame or block for output"));
  }
}

/// The model, in which the pages or the buffers are 0 if they are to be found.
SortModel sort_model_of(const CostOptions& options) {
  SortModel sort{.pages = given_pages(options),
                 .buffers = options.buffers,
                 .run_pages = options.run_pages,
                 .fan_in = options.fan_in,
                 .block_pages = options.block_pages > 0 ? options.block_pages : 1,
                 .writes_result = !options.no_final_write};
  if (options.sorts_single_pages.value_or(false)) {
    if (sort.run_pages > 1) {
      throw UsageError(concat("--pass0 pages makes runs of one page, but --run-pages asks for ",
                              sort.run_pages));
    }
    sort.run_pages = 1;
  }
  check_buffers(sort);

  const int given = (sort.pages > 0) + (sort.buffers > 0) + (options.passes > 0);
  if (given == 3) {
    throw UsageError(
        "any two of --pages, --buffers and --passes give the third, so leave out --buffers or "
        "another");
  }
  if (given == 1 && sort.buffers == 0 && sort.run_pages > 0 && sort.fan_in > 0) {
    sort.buffers = sort.min_buffers();  // Nothing depends on B.
  } else if (given < 2) {
    throw UsageError("two of --pages, --buffers and --passes are required");
  }
  return sort;
}

std::string describe_sort(const SortModel& sort, const CostOptions& options) {
  std::string text = sort.run_pages == 0
                         ? concat("Runs of B = ", sort.buffers, " pages:\n")
                         : concat("First runs of ", counted(sort.run_pages, "page"), ":\n");
  if (options.records > 0) {
    text += concat("  file: ceil(", options.records, " / ", options.records_per_page,
                   ") = ", counted(sort.pages, "page"), "\n");
  }
  text += describe_passes(sort, options.in_detail);
  if (options.seek_ms || options.transfer_ms) {
    text += common::describe_time(common::total_io(common::sort_passes(sort)),
                                  options.seek_ms.value_or(0), options.transfer_ms.value_or(0));
  }
  return text;
}

std::string answer_passes(const SortModel& sort, const CostOptions& options) {
  if (options != CostOptions{.pages = sort.pages, .buffers = sort.buffers}) {
    return concat("passes: ", common::sort_passes(sort).size(), "\n\n",
                  describe_sort(sort, options));
  }
  return concat("Runs of one page, as the prompt makes them:\n",
                describe_passes({.pages = sort.pages, .buffers = sort.buffers, .run_pages = 1}),
                "\nRuns of B = ", sort.buffers, " pages, as in the textbook (--pass0 runs):\n",
                describe_passes(sort));
}

std::string answer_buffers(SortModel sort, const CostOptions& options) {
  const std::optional<std::uint64_t> buffers = common::fewest_buffers(sort, options.passes);
  if (!buffers) {
    sort.buffers = kMaxSortPages;
    throw UsageError(concat("no number of buffers sorts ", sort.pages, " pages in ",
                            counted(options.passes, "pass"), ": with first runs of ",
                            counted(sort.first_run_pages(), "page"),
                            sort.fan_in > 0 ? concat(" and --fan-in ", sort.fan_in) : "",
                            " it takes at least ", common::sort_passes(sort).size()));
  }
  sort.buffers = *buffers;
  std::string text = concat("buffers: ", sort.buffers, "\n\n", describe_sort(sort, options));
  if (sort.fan_in == sort.buffers / sort.block_pages) {
    text += concat("\nThis fan-in leaves no room for output. With that room, B = ",
                   (sort.fan_in + 1) * sort.block_pages, ".\n");
  }
  if (sort.buffers == sort.min_buffers()) {
    return concat(text, "\nNo merge ", sort.fan_in > 0 ? concat("of ", sort.fan_in, " runs ") : "",
                  "works with fewer than ", sort.buffers, " buffer pages.\n");
  }
  --sort.buffers;
  return concat(text, "\nB = ", sort.buffers, " is too few:\n", describe_passes(sort));
}

std::string answer_pages(SortModel sort, const CostOptions& options) {
  const std::optional<std::uint64_t> pages = common::largest_file(sort, options.passes);
  const std::string product =
      concat(sort.first_run_pages(), " * ", sort.runs_per_merge(), "^", options.passes - 1);
  if (!pages || options.records_per_page > kMaxSortPages / *pages) {
    throw UsageError(concat("the largest file, of ", product, " pages, is too large: the limit is ",
                            kMaxSortPages, pages ? " records" : " pages"));
  }
  sort.pages = *pages;
  std::string text = concat("pages: ", sort.pages, "\n");
  if (options.records_per_page > 0) {
    text += concat("records: ", sort.pages * options.records_per_page, "\n");
  }
  return concat(text, "\nThe largest file has ", product, " pages.\n",
                describe_sort(sort, options));
}

}  // namespace

int run_cost(const common::Context& context, common::Arguments arguments) {
  const CostOptions options = read_cost_options(arguments);
  const SortModel sort = sort_model_of(options);
  context.files.standard_output()->write(sort.pages == 0     ? answer_pages(sort, options)
                                         : sort.buffers == 0 ? answer_buffers(sort, options)
                                                             : answer_passes(sort, options));
  return 0;
}

}  // namespace extsort
