#include <functional>
#include <string>
#include <vector>

#include "common/bytes/Ascii.hpp"
#include "linhash/commands/MalhTracing.hpp"
#include "linhash/commands/MalhVerbs.hpp"
#include "linhash/explain/MalhSelectNarrator.hpp"
#include "linhash/malh/Reports.hpp"

namespace linhash::malh {
namespace {

using common::Arguments;
using common::Context;
using common::UsageError;

/// Takes a report to `out`. With `explains`, each piece leaves at once, so that it stands after the
/// step that made it.
ReportSink sink_for(const StoreCommand& command, batching::SpooledOutput& out, bool explains) {
  const auto write = [&out, explains](std::string_view text) {
    out.write(text);
    if (explains) out.flush();
  };
  return {write, command.workspace.progress};
}

/// What `select` and `query` share: their options, and the search.
class Search {
 public:
  Search(const Context& context, const common::OptionParser::Help& help) : command_(context, help) {
    common::OptionParser& parser = command_.parser;
    parser.add_flag("--stats", "print the buckets and pages read", stats_);
    parser.add("-v", "", [](auto&) {});  // The course's programs take it, and ignore it.
    parser.since(2, [&] { tracing_.add_to(parser); });
  }

  const common::OptionParser& parser() const { return command_.parser; }

  /// Prints the tuples of the relation `name` that match what `make_query` makes of its Info.
  /// Returns how many there are.
  std::uint64_t run(const std::string& name, const std::function<Query(const Info&)>& make_query) {
    common::Trace trace = start_trace(command_, tracing_, name);
    command_.write_results([&](batching::SpooledOutput& out) {
      if (!tracing_.html_path.empty()) out.ignore_closed_pipe();
      Relation relation(command_.workspace.for_one_pass(), name, common::Access::kRead);
      const Query query = make_query(relation.info());
      MalhSelectNarrator narrator(relation, query, trace);
      if (trace.wanted()) narrator.introduce(name);
      counts_ = write_selection(relation, query, sink_for(command_, out, tracing_.explain),
                                SelectObserver(trace.wanted() ? &narrator : nullptr));
      if (trace.wanted()) narrator.conclude();
    });
    status_ = trace.finish() ? 0 : 1;
    return counts_.matches;
  }

  /// Prints the statistics, if they are wanted, and returns the exit status.
  int finish() const {
    if (stats_) {
      command_.context.stat("buckets_read", counts_.buckets_read);
      command_.context.stat("pages_read", counts_.pages_read);
    }
    return status_;
  }

 private:
  StoreCommand command_;
  bool stats_ = false;
  common::TraceOptions tracing_;
  SelectionCounts counts_;
  int status_ = 0;
};

/// Reads "*" or a list such as "3,1" as QueryOptions::projection.
std::vector<std::uint32_t> parse_projection(std::string_view list, std::uint32_t attributes) {
  std::vector<std::uint32_t> projection;
  if (list == "*") return projection;
  try {
    for (std::size_t left = count_values(list); left > 0; --left) {
      const std::int64_t number =
          common::parse_integer(common::trimmed(take_value(list)), 1, attributes);
      projection.push_back(static_cast<std::uint32_t>(number - 1));
    }
  } catch (const UsageError& error) {
    throw UsageError(std::string("ATTRIBUTES: ") + error.what() +
                     "; give numbers such as 2,1, or '*' in its quotes");
  }
  return projection;
}

int run_report(const Context& context, Arguments arguments, const common::OptionParser::Help& help,
               void (*write)(Relation&, const ReportSink&)) {
  StoreCommand command(context, help);
  const std::string name = command.parser.parse(arguments, 1, 1)[0];
  command.write_results([&](batching::SpooledOutput& out) {
    Relation relation(command.workspace.for_one_pass(), name, common::Access::kRead);
    write(relation, sink_for(command, out, /*explains=*/false));
  });
  return 0;
}

}  // namespace

int run_select(const Context& context, Arguments arguments) {
  Search search(
      context,
      {.path = "linhash.exe malh select",
       .operands = "NAME QUERY",
       .about = "Prints the tuples that match QUERY, a tuple in which ? stands for any value.",
       .example = "linhash.exe malh select R '101,?,?'"});
  const auto operands = search.parser().parse(arguments, 2, 2);
  const std::string& values = operands[1];
  const std::uint64_t matches =
      search.run(operands[0], [&](const Info& info) { return Query(values, info); });
  if (matches == 0 && values.find(Pattern::kAnyRun) != std::string::npos) {
    context.note("in select, % is an ordinary character; for a pattern, use query '*' from " +
                 operands[0] + " where " + common::quote(values));
  }
  if (has_mistyped_wildcard(values))
    context.hint("only a value that is just ? matches anything; spaces and * are data");
  return search.finish();
}

int run_query(const Context& context, Arguments arguments) {
  Search search(
      context,
      {.path = "linhash.exe malh query",
       .operands = "ATTRIBUTES from NAME where VALUES",
       .about =
           "Prints some values of each tuple that matches VALUES, a tuple in which ? stands for\n"
           "any value and % for any run of characters. ATTRIBUTES is '*' for all the values,\n"
           "or a list of their numbers, counted from 1.",
       .example = "linhash.exe malh query 3,1 from R where '?,ca%,?'"});
  const auto operands = search.parser().parse(arguments, 5, arguments.size());
  if (operands.size() != 5 || !common::equal_ignoring_case(operands[1], "from") ||
      !common::equal_ignoring_case(operands[3], "where")) {
    throw UsageError(
        "expected ATTRIBUTES from NAME where VALUES, with quotes around * and VALUES, as in: "
        "query '*' from R where '?,a%'");
  }
  const std::string& values = operands[4];
  search.run(operands[2], [&](const Info& info) {
    return Query(
        values, info,
        {.has_patterns = true, .projection = parse_projection(operands[0], info.attributes)});
  });
  if (has_mistyped_wildcard(values))
    context.hint(
        "? matches only as a whole value, and % any run of characters; spaces and * are data");
  return search.finish();
}

int run_stats(const Context& context, Arguments arguments) {
  return run_report(
      context, arguments,
      {.path = "linhash.exe malh stats",
       .operands = "NAME",
       .about = "Prints a relation's counts and choice vector, and each bucket's pages.",
       .example = "linhash.exe malh stats R"},
      write_stats);
}

int run_dump(const Context& context, Arguments arguments) {
  return run_report(context, arguments,
                    {.path = "linhash.exe malh dump",
                     .operands = "NAME",
                     .about = "Prints every tuple, by bucket and page.",
                     .example = "linhash.exe malh dump R"},
                    write_dump);
}

}  // namespace linhash::malh
