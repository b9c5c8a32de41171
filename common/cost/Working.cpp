#include "common/cost/Working.hpp"

#include <cstddef>
#include <cstdint>
#include <limits>
#include <sstream>
#include <vector>

#include "common/trace/Phrases.hpp"

namespace common {
namespace {

std::string describe_io(const IoCount& io) {
  return concat(counted(io.reads, "read"), " + ", counted(io.writes, "write"), " = ",
                counted(io.ios(), "I/O"), ", ", counted(io.seeks, "seek"));
}

std::string describe_lengths(const SortPass& pass) {
  const std::string all = concat(" of ", counted(pass.run_pages, "page"));
  return pass.runs == 1 ? all : concat(all, ", the last of ", pass.last_run_pages);
}

}  // namespace

std::string describe_passes(const SortModel& sort, bool in_detail) {
  std::string text;
  if (sort.fan_in == 0 && sort.block_pages > 1) {
    text = concat("  fan-in: floor(", sort.buffers, " / ", sort.block_pages,
                  ") - 1 = ", sort.runs_per_merge(), "\n");
  }
  const std::vector<SortPass> passes = sort_passes(sort);
  for (std::size_t number = 0; number < passes.size(); ++number) {
    const SortPass& pass = passes[number];
    text += concat("  pass ", number, ": ceil(", number == 0 ? sort.pages : passes[number - 1].runs,
                   " / ", number == 0 ? sort.first_run_pages() : sort.runs_per_merge(),
                   ") = ", counted(pass.runs, "run"));
    if (in_detail) text += concat(describe_lengths(pass), "; ", describe_io(pass.io));
    text += '\n';
  }
  const IoCount total = total_io(passes);
  text +=
      concat("  total: 2 * ", counted(sort.pages, "page"), " * ", counted(passes.size(), "pass"),
             sort.writes_result ? "" : concat(" - ", sort.pages), " = ",
             counted(total.ios(), "I/O"), "\n");
  if (in_detail) text += concat("  in all: ", describe_io(total), "\n");
  return text;
}

std::string describe_time(const IoCount& io, double seek_ms, double transfer_ms) {
  const double total_ms =
      static_cast<double>(io.seeks) * seek_ms + static_cast<double>(io.ios()) * transfer_ms;
  std::ostringstream text;
  text.precision(std::numeric_limits<double>::digits10 - 1);  // The last digit has rounding errors.
  text << "  time: " << counted(io.seeks, "seek") << " * " << seek_ms << " ms + "
       << counted(io.ios(), "I/O") << " * " << transfer_ms << " ms = " << total_ms / 1000 << " s\n";
  return text.str();
}

std::string describe_phases(const JoinCost& cost) {
  if (!cost.can_run()) return "";
  std::string text;
  for (const JoinPhase& phase : cost.phases) {
    text += concat("  ", phase.name, ": ", describe_io(phase.io), "\n");
  }
  text += concat("  in all: ", describe_io(total_io(cost.phases)), "\n");
  if (cost.worst_merge_reads) {
    const std::uint64_t sorting_ios = cost.ios() - cost.phases.back().io.ios();
    text += concat("  worst case, if all keys are equal: ", *cost.worst_merge_reads,
                   " reads in merging, ", sorting_ios + *cost.worst_merge_reads, " I/Os in all\n");
  }
  return text;
}

}  // namespace common
