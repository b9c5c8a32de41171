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

std::size_t passes_with(std::uint64_t pages, std::uint64_t buffers) {
  return common::runs_after_each_pass(pages, buffers, buffers).size();
}

std::string describe_fewest_buffers(std::uint64_t pages, std::uint64_t passes) {
  // More buffers never take more passes, and as many as there are pages take one.
  std::uint64_t buffers = 3;
  for (std::uint64_t enough = pages; buffers < enough;) {
    const std::uint64_t middle = (buffers + enough) / 2;
    if (passes_with(pages, middle) <= passes) {
      enough = middle;
    } else {
      buffers = middle + 1;
    }
  }
  const std::string text = concat("buffers: ", buffers, "\n\nRuns of B = ", buffers, " pages:\n",
                                  describe_passes(pages, buffers, buffers));
  if (buffers == 3) return text + "\nNo merge works with fewer than 3 buffer pages.\n";
  return concat(text, "\nB = ", buffers - 1, " is too few:\n",
                describe_passes(pages, buffers - 1, buffers - 1));
}

std::string describe_both_kinds(std::uint64_t pages, std::uint64_t buffers) {
  return concat("Runs of one page, as the prompt makes them:\n", describe_passes(pages, buffers, 1),
                "\nRuns of B = ", buffers, " pages, as in the textbook (--pass0 runs):\n",
                describe_passes(pages, buffers, buffers));
}

}  // namespace

int run_cost(const common::Context& context, common::Arguments arguments) {
  std::uint64_t pages = 0;
  std::uint64_t buffers = 0;
  std::uint64_t passes = 0;
  common::OptionParser parser(
      {.path = "externalMergeSort.exe cost",
       .about =
           "Prints the runs after each pass of an external merge sort, and its page reads\n"
           "and writes, for both kinds of first pass. With --passes it finds the fewest buffers.",
       .example = "externalMergeSort.exe cost --pages 108 --buffers 5"});
  parser.add_integer("--pages N", "pages to sort", pages, 1, common::kMaxCostPages);
  parser.add_integer("--buffers B", "buffer pages, at least 3", buffers, 3, common::kMaxCostPages);
  parser.add_alias("--frames B");
  parser.since(2, [&] {
    parser.add_integer("--passes P", "find the fewest buffers for P passes, pass 0 included",
                       passes, 1, common::kMaxCostPages);
  });
  parser.parse(arguments, 0, 0);
  if (buffers > 0 && passes > 0) {
    throw common::UsageError("--passes finds the number of buffers, so leave out --buffers");
  }
  if (pages == 0 || buffers + passes == 0) {
    throw common::UsageError("--pages and --buffers are required, or else --pages and --passes");
  }

  context.files.standard_output()->write(passes > 0 ? describe_fewest_buffers(pages, passes)
                                                    : describe_both_kinds(pages, buffers));
  return 0;
}

}  // namespace extsort
