#include "extsort/commands/CostCommand.hpp"

#include "common/MergeCost.hpp"
#include "common/cli/OptionParser.hpp"
#include "common/trace/Phrases.hpp"

namespace extsort {
namespace {

using common::concat;
using common::counted;

std::string describe_passes(std::uint64_t pages, std::uint64_t buffers, std::uint64_t run_pages) {
  const std::vector<std::uint64_t> runs = common::runs_after_each_pass(pages, buffers, run_pages);
  std::string text;
  for (std::size_t pass = 0; pass < runs.size(); ++pass) {
    text += concat("  pass ", pass, ": ceil(", pass == 0 ? pages : runs[pass - 1], " / ",
                   pass == 0 ? run_pages : buffers - 1, ") = ", counted(runs[pass], "run"), "\n");
  }
  return concat(text, "  total: 2 * ", counted(pages, "page"), " * ", counted(runs.size(), "pass"),
                " = ", 2 * pages * runs.size(), " I/Os\n");
}

}  // namespace

int run_cost(const common::Context& context, common::Arguments arguments) {
  std::uint64_t pages = 0;
  std::uint64_t buffers = 0;
  common::OptionParser parser(
      {.path = "externalMergeSort.exe cost",
       .about = "Prints the runs after each pass of an external merge sort, and its page reads\n"
                "and writes, for both kinds of first pass.",
       .example = "externalMergeSort.exe cost --pages 108 --buffers 5"});
  parser.add_integer("--pages N", "pages to sort", pages, 1, common::kMaxCostPages);
  parser.add_integer("--buffers B", "buffer pages, at least 3", buffers, 3, common::kMaxCostPages);
  parser.add_alias("--frames B");
  parser.parse(arguments, 0, 0);
  if (pages == 0 || buffers == 0) throw common::UsageError("--pages and --buffers are required");

  context.files.standard_output()->write(
      concat("Runs of one page, as the prompt makes them:\n", describe_passes(pages, buffers, 1),
             "\nRuns of B = ", buffers, " pages, as in the textbook (--pass0 runs):\n",
             describe_passes(pages, buffers, buffers)));
  return 0;
}

}  // namespace extsort
