// The textbook's costs (Ramakrishnan and Gehrke, section 14.4). They leave out writing the result,
// and assume that hashing is even and that no key's rows outgrow the buffer.

#include "ghj/commands/CostCommand.hpp"

#include <algorithm>
#include <iomanip>
#include <limits>

#include "common/MergeCost.hpp"
#include "common/cli/OptionParser.hpp"
#include "common/io/Writer.hpp"
#include "common/trace/Phrases.hpp"

namespace ghj {
namespace {

using common::concat;
using common::counted;
using common::divide_up;
using std::uint64_t;

struct Cost {
  std::string method;
  uint64_t ios = std::numeric_limits<uint64_t>::max();
  std::string formula;
};

Cost nested_loop(std::string_view outer_name, uint64_t outer, uint64_t inner, uint64_t frames) {
  return {concat("block nested loop, ", outer_name, " outside"),
          outer + divide_up(outer, frames - 2) * inner,
          concat(outer, " + ceil(", outer, " / ", frames - 2, ") * ", inner)};
}

/// Sorting passes read and write a table; the join then reads both once more.
Cost after_sorting(std::string method, uint64_t r, uint64_t r_passes, uint64_t s,
                   uint64_t s_passes) {
  return {std::move(method), 2 * r * r_passes + 2 * s * s_passes + r + s,
          concat("2 * ", r, " * ", counted(r_passes, "pass"), " + 2 * ", s, " * ",
                 counted(s_passes, "pass"), " + ", r, " + ", s)};
}

Cost sort_merge(uint64_t r, uint64_t s, uint64_t frames) {
  return after_sorting("sort-merge", r, common::runs_after_each_pass(r, frames, frames).size(), s,
                       common::runs_after_each_pass(s, frames, frames).size());
}

/// Sorts each table only until the runs of both have a frame each.
Cost merge_into_join(uint64_t r, uint64_t s, uint64_t frames) {
  const std::vector<uint64_t> r_runs = common::runs_after_each_pass(r, frames, frames);
  const std::vector<uint64_t> s_runs = common::runs_after_each_pass(s, frames, frames);
  Cost best;
  for (std::size_t i = 0; i < r_runs.size(); ++i) {
    for (std::size_t j = 0; j < s_runs.size(); ++j) {
      const Cost cost = after_sorting("sort-merge, last merge in the join", r, i + 1, s, j + 1);
      if (r_runs[i] + s_runs[j] <= frames - 1 && cost.ios < best.ios) best = cost;
    }
  }
  return best;
}

/// Partitions both tables until a partition of the smaller fits in B - 2 frames.
Cost grace_hash(uint64_t r, uint64_t s, uint64_t frames) {
  uint64_t passes = 0;
  for (uint64_t pages = std::min(r, s); passes == 0 || pages > frames - 2; ++passes) {
    pages = divide_up(pages, frames - 1);
  }
  return {"hash", (2 * passes + 1) * (r + s),
          concat("2 * (", r, " + ", s, ") * ", counted(passes, "pass"), " + ", r, " + ", s)};
}

void print_costs(const std::vector<Cost>& costs, std::ostream& out) {
  const auto [least, most] = std::ranges::minmax_element(costs, {}, &Cost::ios);
  const auto digits = static_cast<int>(concat(most->ios).size());
  std::string cheapest;
  for (const Cost& cost : costs) {
    out << std::left << std::setw(36) << cost.method << std::right << std::setw(digits) << cost.ios
        << " = " << cost.formula << '\n';
    if (cost.ios == least->ios) cheapest += concat(cheapest.empty() ? "" : "; ", cost.method);
  }
  out << "\ncheapest, at " << least->ios << " I/Os: " << cheapest << '\n';
}

}  // namespace

int run_cost(const common::Context& context, common::Arguments arguments) {
  uint64_t r = 0;
  uint64_t s = 0;
  uint64_t frames = 0;
  common::OptionParser parser(
      {.path = "GHJ cost",
       .about = "Prints the page reads and writes of each join algorithm, by the textbook's\n"
                "formulas. Writing the result is not counted.",
       .example = "GHJ cost --r-pages 1000 --s-pages 500 --frames 102"});
  parser.add_integer("--r-pages N", "pages of table R", r, 1, common::kMaxCostPages);
  parser.add_integer("--s-pages N", "pages of table S", s, 1, common::kMaxCostPages);
  parser.add_integer("--frames B", "buffer pages, at least 3", frames, 3, common::kMaxCostPages);
  parser.add_alias("--buffers B");
  parser.parse(arguments, 0, 0);
  if (r == 0 || s == 0 || frames == 0) {
    throw common::UsageError("--r-pages, --s-pages and --frames are required");
  }

  common::Writer out(context.files.standard_output());
  print_costs({nested_loop("R", r, s, frames), nested_loop("S", s, r, frames),
               sort_merge(r, s, frames), merge_into_join(r, s, frames), grace_hash(r, s, frames)},
              out.stream());
  out.flush();
  return 0;
}

}  // namespace ghj
