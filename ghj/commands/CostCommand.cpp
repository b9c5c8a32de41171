// The textbook's costs (Ramakrishnan and Gehrke, section 14.4). They leave out writing the result,
// and assume that hashing is even and that no key's rows outgrow the buffer.

#include "ghj/commands/CostCommand.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <optional>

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

/// Times the most pages, this still fits in 64 bits.
constexpr std::int64_t kMaxTuples = 10 * common::kMaxCostPages;
/// The cost of a probe is kept in millionths, so that 1.2 * 100000 is exactly 120000.
constexpr uint64_t kMillion = 1'000'000;

struct Cost {
  std::string method;
  std::optional<uint64_t> ios;  ///< None if the method cannot run, and `formula` then says why.
  std::string formula;
};

Cost nested_loop(std::string_view outer_name, uint64_t outer, uint64_t inner, uint64_t frames) {
  return {concat("block nested loop, ", outer_name, " outside"),
          common::nested_loop_reads(outer, inner, frames),
          concat(outer, " + ceil(", outer, " / ", frames - 2, ") * ", inner)};
}

Cost tuple_loop(std::string_view outer_name, uint64_t outer, uint64_t tuples, uint64_t inner) {
  return {concat("tuple nested loop, ", outer_name, " outside"), outer + tuples * inner,
          concat(outer, " + ", tuples, " * ", inner)};
}

Cost index_loop(std::string_view outer_name, uint64_t outer, uint64_t tuples,
                uint64_t probe_millionths) {
  const uint64_t whole = probe_millionths / kMillion;
  const uint64_t fraction = probe_millionths % kMillion;
  std::string decimals = concat(kMillion + fraction).substr(1);
  decimals.erase(decimals.find_last_not_of('0') + 1);
  const std::string probes = concat(tuples, " * ", whole, decimals.empty() ? "" : ".", decimals);
  return {
      concat("index nested loop, ", outer_name, " outside"),
      outer + tuples * whole + divide_up(tuples * fraction, kMillion),
      concat(outer, " + ", tuples * fraction % kMillion == 0 ? probes : "ceil(" + probes + ")")};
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
  const auto [r_passes, s_passes] = common::passes_before_join(r, s, frames);
  return after_sorting("sort-merge, last merge in the join", r, r_passes, s, s_passes);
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

/// The same, but each partition takes whole pages. Those of every pass are written and read once.
Cost hash_in_whole_pages(uint64_t r, uint64_t s, uint64_t frames) {
  uint64_t ios = r + s;
  std::string formula = concat(r, " + ", s);
  for (uint64_t partitions = 1; partitions == 1 || std::min(r, s) > frames - 2;) {
    partitions *= frames - 1;
    r = divide_up(r, frames - 1);
    s = divide_up(s, frames - 1);
    ios += 2 * partitions * (r + s);
    formula += concat(" + 2 * ", partitions, " * (", r, " + ", s, ")");
  }
  return {"hash, in whole pages", ios, formula};
}

/// One of k partitions stays in memory, beside a page for input and one for each other partition.
Cost hybrid_hash(uint64_t r, uint64_t s, uint64_t frames) {
  const uint64_t smaller = std::min(r, s);
  uint64_t fewest_frames = smaller + 1;
  // Beyond the square root, a further partition takes a frame and saves none.
  for (uint64_t k = 1; (k - 1) * (k - 1) < smaller; ++k) {
    const uint64_t needed = divide_up(smaller, k) + k;
    if (needed <= frames) {
      const std::string exact = concat("(3 - 2 / ", k, ") * (", r, " + ", s, ")");
      return {"hybrid hash", divide_up((3 * k - 2) * (r + s), k),
              2 * (r + s) % k == 0 ? exact : "ceil(" + exact + ")"};
    }
    fewest_frames = std::min(fewest_frames, needed);
  }
  return {"hybrid hash", std::nullopt, concat("needs at least ", fewest_frames, " frames")};
}

void print_costs(const std::vector<Cost>& costs, std::ostream& out) {
  std::vector<uint64_t> figures;
  for (const Cost& cost : costs) {
    if (cost.ios) figures.push_back(*cost.ios);
  }
  const auto [least, most] = std::ranges::minmax(figures);
  const auto digits = static_cast<int>(concat(most).size());
  std::string cheapest;
  for (const Cost& cost : costs) {
    out << std::left << std::setw(36) << cost.method << std::right;
    if (cost.ios) out << std::setw(digits) << *cost.ios << " = ";
    out << cost.formula << '\n';
    if (cost.ios == least) cheapest += concat(cheapest.empty() ? "" : "; ", cost.method);
  }
  out << "\ncheapest, at " << least << " I/Os: " << cheapest << '\n';
}

}  // namespace

int run_cost(const common::Context& context, common::Arguments arguments) {
  uint64_t r = 0;
  uint64_t s = 0;
  uint64_t frames = 0;
  uint64_t r_tuples = 0;
  uint64_t s_tuples = 0;
  std::optional<uint64_t> probe_millionths;
  bool whole_pages = false;
  bool hybrid = false;
  common::OptionParser parser(
      {.path = "GHJ cost",
       .about = "Prints the page reads and writes of each join algorithm, by the textbook's\n"
                "formulas. Writing the result is not counted.",
       .example = "GHJ cost --r-pages 1000 --s-pages 500 --frames 102"});
  parser.add_integer("--r-pages N", "pages of table R", r, 1, common::kMaxCostPages);
  parser.add_integer("--s-pages N", "pages of table S", s, 1, common::kMaxCostPages);
  parser.add_integer("--frames B", "buffer pages, at least 3", frames, 3, common::kMaxCostPages);
  parser.add_alias("--buffers B");
  parser.since(2, [&] {
    parser.add_integer("--r-tuples N", "tuples of R: adds tuple nested loops with R outside",
                       r_tuples, 1, kMaxTuples);
    parser.add_integer("--s-tuples N", "likewise for S", s_tuples, 1, kMaxTuples);
    parser.add("--probe-cost C",
               "I/Os for each of those tuples, such as 1.2: adds index nested loops",
               [&](const std::string& value) {
                 const double cost = common::parse_real(value, 0, common::kMaxCostPages);
                 probe_millionths = static_cast<uint64_t>(std::llround(cost * kMillion));
               });
    parser.add_flag("--whole-pages", "adds hash with each partition rounded up to whole pages",
                    whole_pages);
    parser.add_flag("--hybrid", "adds hybrid hash", hybrid);
  });
  parser.parse(arguments, 0, 0);
  if (r == 0 || s == 0 || frames == 0) {
    throw common::UsageError("--r-pages, --s-pages and --frames are required");
  }
  if (probe_millionths && r_tuples + s_tuples == 0) {
    throw common::UsageError(
        "--probe-cost needs the outer table's tuples: --r-tuples or --s-tuples");
  }

  std::vector<Cost> costs{nested_loop("R", r, s, frames), nested_loop("S", s, r, frames),
                          sort_merge(r, s, frames), merge_into_join(r, s, frames),
                          grace_hash(r, s, frames)};
  if (whole_pages) costs.push_back(hash_in_whole_pages(r, s, frames));
  if (hybrid) costs.push_back(hybrid_hash(r, s, frames));
  if (r_tuples > 0) costs.push_back(tuple_loop("R", r, r_tuples, s));
  if (s_tuples > 0) costs.push_back(tuple_loop("S", s, s_tuples, r));
  if (probe_millionths && r_tuples > 0) {
    costs.push_back(index_loop("R", r, r_tuples, *probe_millionths));
  }
  if (probe_millionths && s_tuples > 0) {
    costs.push_back(index_loop("S", s, s_tuples, *probe_millionths));
  }

  common::Writer out(context.files.standard_output());
  print_costs(costs, out.stream());
  out.flush();
  return 0;
}

}  // namespace ghj
