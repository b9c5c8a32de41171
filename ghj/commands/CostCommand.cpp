#include "ghj/commands/CostCommand.hpp"

#include <algorithm>
#include <cstdint>
#include <iomanip>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/Error.hpp"
#include "common/cli/CostOptions.hpp"
#include "common/cli/OptionParser.hpp"
#include "common/cost/JoinCost.hpp"
#include "common/cost/Working.hpp"
#include "common/io/Writer.hpp"
#include "common/trace/Phrases.hpp"

namespace ghj {
namespace {

using common::concat;
using common::JoinMethod;

struct CostOptions {
  common::JoinModel join;  ///< A count that is 0 was not given.
  std::optional<double> probe_cost;
  std::optional<double> r_probe_cost;
  std::optional<double> s_probe_cost;
  bool whole_pages = false;
  bool hybrid = false;
  bool in_detail = false;
};

CostOptions read_cost_options(common::Arguments arguments) {
  CostOptions options;
  common::JoinModel& join = options.join;
  common::OptionParser parser(
      {.path = "GHJ cost",
       .about = "Prints the page reads and writes of each join algorithm, by the textbook's\n"
                "formulas. Writing the result is not counted. Without --frames, it finds the\n"
                "fewest for two passes. Without --s-pages, it counts the hashing of R alone.",
       .example = "GHJ cost --r-pages 1000 --s-pages 500 --frames 102"});
  const auto add_pages = [&](std::string_view declaration, std::string help, std::uint64_t& target,
                             std::uint64_t min) {
    common::add_quantity(parser, declaration, std::move(help), target, min, common::kMaxJoinPages);
  };
  const auto add_probe_cost = [&](std::string_view declaration, std::string help,
                                  std::optional<double>& target) {
    common::add_real_quantity(parser, declaration, std::move(help), target, common::kMaxJoinPages);
  };
  add_pages("--r-pages N", "pages of table R", join.r.pages, 1);
  add_pages("--s-pages N", "pages of table S", join.s.pages, 1);
  add_pages("--frames B", "buffer pages, at least 3", join.frames, 1);
  parser.add_alias("--buffers B");
  parser.since(2, [&] {
    common::add_quantity(parser, "--r-tuples N",
                         "tuples of R: adds tuple nested loops with R outside", join.r.tuples, 1,
                         common::kMaxJoinTuples);
    common::add_quantity(parser, "--s-tuples N", "likewise for S", join.s.tuples, 1,
                         common::kMaxJoinTuples);
    add_probe_cost("--probe-cost C",
                   "I/Os for each of those tuples, such as 1.2: adds index nested loops",
                   options.probe_cost);
    parser.add_flag("--whole-pages", "adds hash with each partition rounded up to whole pages",
                    options.whole_pages);
    parser.add_flag("--hybrid", "adds hybrid hash", options.hybrid);
  });
  parser.since(3, [&] {
    add_probe_cost("--r-probe-cost C", "--probe-cost, for a look-up in R", options.r_probe_cost);
    add_probe_cost("--s-probe-cost C", "likewise for S", options.s_probe_cost);
    parser.add_flag("--r-sorted", "R needs no sort", join.r.is_sorted);
    parser.add_flag("--s-sorted", "likewise for S", join.s.is_sorted);
    add_pages("--block-pages b", "pages that merging and partitioning move at once",
              join.block_pages, 1);
    parser.add_flag("--detail", "adds each phase's reads, writes and seeks", options.in_detail);
  });
  parser.parse(arguments, 0, 0);
  join.r.probe_ios = options.r_probe_cost.value_or(options.probe_cost.value_or(0));
  join.s.probe_ios = options.s_probe_cost.value_or(options.probe_cost.value_or(0));
  return options;
}

void check_cost_options(const CostOptions& options) {
  const auto refuse_if = [](bool is_wrong, const std::string& cause) {
    if (is_wrong) throw common::UsageError(cause);
  };
  const common::JoinModel& join = options.join;
  const bool has_tuples = join.r.tuples + join.s.tuples > 0;
  refuse_if(join.r.pages == 0, "--r-pages is required");
  refuse_if(join.frames > 0 && join.frames < 3,
            "--frames is at least 3: one frame is for output, and each table needs one");
  refuse_if(join.frames > 0 && join.frames < join.min_frames(),
            concat("--block-pages ", join.block_pages, " needs 3 blocks, or ", join.min_frames(),
                   " frames, but there are ", join.frames));
  refuse_if(options.probe_cost && !has_tuples,
            "--probe-cost needs the outer table's tuples: --r-tuples or --s-tuples");
  refuse_if(options.r_probe_cost && join.s.tuples == 0,
            "--r-probe-cost needs the tuples that are looked up in R: --s-tuples");
  refuse_if(options.s_probe_cost && join.r.tuples == 0,
            "--s-probe-cost needs the tuples that are looked up in S: --r-tuples");
  if (join.s.pages > 0) return;
  const std::string needs_join = " is for a join, which needs --s-pages";
  refuse_if(join.r.tuples > 0, "--r-tuples" + needs_join);
  refuse_if(join.s.tuples > 0, "--s-tuples" + needs_join);
  refuse_if(join.r.is_sorted, "--r-sorted" + needs_join);
  refuse_if(join.s.is_sorted, "--s-sorted" + needs_join);
  refuse_if(options.hybrid, "--hybrid" + needs_join);
}

std::vector<JoinMethod> methods_asked_for(const CostOptions& options) {
  const common::JoinModel& join = options.join;
  if (join.s.pages == 0) return {JoinMethod::kExternalHashing};
  std::vector methods{JoinMethod::kBlockLoopR, JoinMethod::kBlockLoopS, JoinMethod::kSortMerge,
                      JoinMethod::kMergeInJoin, JoinMethod::kHash};
  if (options.whole_pages) methods.push_back(JoinMethod::kWholePageHash);
  if (options.hybrid) methods.push_back(JoinMethod::kHybridHash);
  if (join.r.tuples > 0) methods.push_back(JoinMethod::kTupleLoopR);
  if (join.s.tuples > 0) methods.push_back(JoinMethod::kTupleLoopS);
  if (join.r.tuples > 0 && (options.probe_cost || options.s_probe_cost)) {
    methods.push_back(JoinMethod::kIndexLoopR);
  }
  if (join.s.tuples > 0 && (options.probe_cost || options.r_probe_cost)) {
    methods.push_back(JoinMethod::kIndexLoopS);
  }
  return methods;
}

struct CostRow {
  std::uint64_t frames = 0;
  common::JoinCost cost;
};

void print_cost_rows(const std::vector<CostRow>& rows, const CostOptions& options,
                     std::ostream& out) {
  int frames_width = 0;
  int ios_width = 0;
  for (const auto& [frames, cost] : rows) {
    frames_width = std::max(frames_width, static_cast<int>(concat(frames).size()));
    ios_width = std::max(ios_width, static_cast<int>(concat(cost.ios()).size()));
  }
  for (const auto& [frames, cost] : rows) {
    out << std::left << std::setw(36) << cost.method << std::right;
    if (options.join.frames == 0) out << std::setw(frames_width) << frames << " frames: ";
    if (cost.can_run()) out << std::setw(ios_width) << cost.ios() << " = ";
    out << cost.formula << '\n';
    if (options.in_detail) out << common::describe_phases(cost);
  }
}

void print_cheapest(const std::vector<CostRow>& rows, std::ostream& out) {
  std::uint64_t least = UINT64_MAX;
  std::string methods;
  for (const CostRow& row : rows) {
    if (!row.cost.can_run() || row.cost.ios() > least) continue;
    methods = row.cost.ios() < least ? row.cost.method : concat(methods, "; ", row.cost.method);
    least = row.cost.ios();
  }
  out << "\ncheapest, at " << least << " I/Os: " << methods << '\n';
}

}  // namespace

int run_cost(const common::Context& context, common::Arguments arguments) {
  const CostOptions options = read_cost_options(arguments);
  check_cost_options(options);
  const bool has_frames = options.join.frames > 0;
  std::vector<CostRow> rows;
  for (const JoinMethod method : methods_asked_for(options)) {
    common::JoinModel join = options.join;
    if (!has_frames) join.frames = common::fewest_frames(join, method);
    rows.push_back({join.frames, common::join_cost(join, method)});
  }

  common::Writer out(context.files.standard_output());
  print_cost_rows(rows, options, out.stream());
  if (has_frames && rows.size() > 1) print_cheapest(rows, out.stream());
  out.flush();
  return 0;
}

}  // namespace ghj
