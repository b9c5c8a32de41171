#include "ghj/exercise/CostProblems.hpp"

#include <string>
#include <utility>

#include "common/Error.hpp"
#include "common/cost/SortCost.hpp"
#include "common/cost/Working.hpp"
#include "common/exercise/Sampling.hpp"
#include "common/trace/Phrases.hpp"

namespace ghj {
namespace {

using common::concat;
using common::counted;
using common::JoinMethod;

constexpr std::uint64_t kMaxFrames = 1000;

bool ends_short(std::uint64_t pages, std::uint64_t frames) {
  return pages % frames != 0 && (frames == 3 || pages % (frames - 2) != 0);
}

std::string size_text(common::Random& random, std::uint64_t pages, std::uint64_t records_per_page) {
  if (records_per_page == 0) return counted(pages, "page");
  return counted(pages * records_per_page - random.below(records_per_page), "record");
}

std::string method_question(JoinMethod method, std::uint64_t frames) {
  if (method == JoinMethod::kSortMerge) {
    return concat("Sort-merge join. Each table is sorted completely: pass 0 makes runs of ", frames,
                  " pages, and each later pass merges ", frames - 1,
                  " runs at a time. Every pass, the last too, reads and writes the whole table. "
                  "The join then reads each table once.");
  }
  if (method == JoinMethod::kMergeInJoin) {
    return concat(
        "The same, but after pass 0 each table gets only those passes that leave at most ",
        frames - 1,
        " runs of R and S together, at the least cost. The join reads these runs once.");
  }
  if (method == JoinMethod::kHash) {
    return concat(
        "Grace hash join. A pass divides each table, or each of its partitions, evenly "
        "into ",
        frames - 1, " partitions. Passes go on until a partition of the smaller table fits in ",
        counted(frames - 2, "page"),
        ". Each pass reads and writes as many pages as R and S have: do not round "
        "partitions up to whole pages. The join then reads both tables once.");
  }
  return concat("Block nested loops with ", method == JoinMethod::kBlockLoopR ? "R" : "S",
                " as the outer table. It is read once, in blocks of ", counted(frames - 2, "page"),
                ", and the whole inner table is read for each block.");
}

/// The passes that a student has to work out.
std::vector<std::uint64_t> passes_of(const common::JoinModel& join, JoinMethod method) {
  if (method == JoinMethod::kSortMerge) {
    return {common::sort_passes({.pages = join.r.pages, .buffers = join.frames}).size(),
            common::sort_passes({.pages = join.s.pages, .buffers = join.frames}).size()};
  }
  if (method == JoinMethod::kMergeInJoin) {
    const auto [r_passes, s_passes] = common::passes_before_join(join);
    return {r_passes + s_passes};
  }
  if (method != JoinMethod::kHash) return {};
  const common::IoCount io = common::total_io(common::join_cost(join, method).phases);
  return {io.writes / (join.r.pages + join.s.pages)};
}

}  // namespace

std::optional<JoinCostProblem> draw_join_cost_problem(common::Random& random,
                                                      const JoinCostPlan& plan) {
  if (plan.frames > kMaxFrames) {
    throw common::UsageError(
        concat("the tables grow too large to work by hand if --mem-pages is above ", kMaxFrames));
  }
  const std::uint64_t frames = plan.frames > 0 ? plan.frames : common::draw_between(random, 6, 16);
  const std::vector<std::uint64_t> pages =
      common::draw_distinct(random, 2, frames * frames, 3 * frames * frames + 100);
  if (!ends_short(pages[0], frames) || !ends_short(pages[1], frames)) return std::nullopt;
  const common::JoinModel join{
      .r = {.pages = pages[0]}, .s = {.pages = pages[1]}, .frames = frames};

  common::Problem problem{
      .conventions = {"An I/O is one page read or written. R and S start on "
                      "disk, unsorted. Do not count writing the result.",
                      "Keys hash evenly, and repeated keys cost nothing more."}};
  problem.givens = concat("Table R has ", size_text(random, pages[0], plan.records_per_page));
  problem.givens += concat(", and table S has ", size_text(random, pages[1], plan.records_per_page),
                           ". Memory has ", frames,
                           " pages. How many I/Os does their join take by each method below?\n");
  if (plan.records_per_page > 0) {
    problem.conventions.push_back(concat("A page holds ", plan.records_per_page,
                                         " records. Only a table's last page is partly filled."));
    problem.parts.push_back({"First, how many pages has each table?",
                             concat("R has ", pages[0], " pages, and S has ", pages[1], ".")});
  }
  for (const JoinMethod method : plan.methods) {
    const common::JoinCost cost = common::join_cost(join, method);
    problem.parts.push_back(
        {method_question(method, frames), concat(cost.ios(), " I/Os: `", cost.formula, "`")});
    problem.working += concat(cost.method, "\n", common::describe_phases(cost));
    for (const std::uint64_t passes : passes_of(join, method)) problem.hardness.push_back(passes);
  }
  return JoinCostProblem{std::move(problem), join};
}

}  // namespace ghj
