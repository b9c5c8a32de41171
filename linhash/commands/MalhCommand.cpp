#include "linhash/commands/MalhCommand.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <string>
#include <vector>

#include "common/storage/Spool.hpp"
#include "linhash/commands/StoreCommand.hpp"
#include "linhash/malh/Generator.hpp"
#include "linhash/malh/Inserter.hpp"
#include "linhash/malh/Reports.hpp"
#include "linhash/malh/ValueHash.hpp"

namespace linhash::malh {
namespace {

using common::Access;
using common::Arguments;
using common::Context;
using common::OptionParser;
using common::ResultWriter;
using common::UsageError;
using std::to_string;

template <typename Integer>
Integer parse_operand(const std::string& name, const std::string& text, std::int64_t min,
                      std::int64_t max) {
  try {
    return static_cast<Integer>(common::parse_integer(text, min, max));
  } catch (const UsageError& error) {
    throw UsageError(name + ": " + error.what());
  }
}

std::uint32_t parse_attributes(const std::string& text) {
  return parse_operand<std::uint32_t>("ATTRIBUTES", text, 1, kMaxAttributes);
}

/// Commits once the output has been taken, so that a failure to write it changes nothing.
void commit_after(ResultWriter& out, Relation& relation) {
  out.flush();
  relation.commit();
}

int run_create(const Context& context, Arguments arguments) {
  StoreCommand command(
      context,
      {.path = "linhash.exe malh create",
       .operands = "NAME ATTRIBUTES PAGES CHOICE_VECTOR",
       .about =
           "Makes an empty relation in NAME.info, NAME.data and NAME.ovflow. PAGES is rounded\n"
           "up to a power of two. Entry i of the choice vector, ATTRIBUTE,BIT, says where bit i\n"
           "of a tuple's hash comes from. Missing entries are filled in.",
       .example = "linhash.exe malh create R 3 4 0,0:0,1:0,2:1,0:1,1:2,0"});
  bool verbose = false;
  command.parser.add_flag("-v, --verbose", "print the attributes, pages and depth", verbose);
  const auto operands = command.parser.parse(arguments, 4, 4);
  const std::uint32_t attributes = parse_attributes(operands[1]);
  const auto pages = parse_operand<std::uint32_t>("PAGES", operands[2], 1, kMaxInitialPages);
  const Info info = Info::empty(attributes, pages, ChoiceVector::parse(operands[3], attributes));

  command.write_results([&](ResultWriter& out) {
    out.outlive_reader();
    Relation relation(command.workspace.for_one_pass(), operands[0], info);
    if (verbose) {
      out.write("#a=" + to_string(attributes) + ", #p=" + to_string(info.pages) +
                ", d=" + to_string(info.depth) + '\n');
    }
    for (std::size_t i = 0; i < kHashBits; ++i) {
      const auto [attribute, bit] = info.choice_vector.entries[i];
      out.write("cv[" + to_string(i) + "] is (" + to_string(attribute) + ',' + to_string(bit) +
                ")\n");
    }
    commit_after(out, relation);
  });
  return 0;
}

struct Echo {
  bool hashes = true;
  bool buckets = false;
};

/// Each record of `tuples` has the tuple's hash for its tag.
void store_tuples(common::Spool& tuples, Relation& relation, Echo echo, ResultWriter& out,
                  const common::ProgressSink& progress) {
  Inserter inserter(relation);
  std::uint64_t done = 0;
  std::vector<std::uint32_t> hashes;
  std::string lines;
  tuples.drain([&](const common::Spool::Chunk& chunk) {
    for (std::uint32_t offset = 0, ahead = 0; offset < chunk.end(); offset = chunk.after(offset)) {
      if (offset == ahead) {
        hashes.clear();
        for (; ahead < chunk.end() && hashes.size() < Inserter::kPrefetchGroup;
             ahead = chunk.after(ahead)) {
          hashes.push_back(chunk.at(ahead).tag);
        }
        inserter.prefetch(hashes);
      }
      const auto [hash, tuple] = chunk.at(offset);
      const std::uint32_t bucket = inserter.insert(tuple, hash);
      lines.clear();
      if (echo.hashes) append_hash_line(lines, tuple, hash);
      if (echo.buckets) lines.append(tuple).append(" -> ").append(to_string(bucket)) += '\n';
      out.write(lines);
      if (++done % 4096 == 0) progress("tuples stored", done, tuples.count());
    }
  });
}

int run_insert(const Context& context, Arguments arguments) {
  StoreCommand command(
      context,
      {.path = "linhash.exe malh insert",
       .operands = "NAME",
       .about = "Stores the tuples of standard input, one a line, and prints the hash of each.\n"
                "All of them are stored or, after an error or a crash, none.",
       .example = "linhash.exe malh gendata 250 3 101 | linhash.exe malh insert -q R",
       .reads_input = true});
  Echo echo;
  command.parser.add("-q, --quiet", "do not print the hashes", [&](auto&) { echo.hashes = false; });
  command.parser.add_flag("-v, --verbose", "print the bucket of each tuple", echo.buckets);
  command.parser.add_encoding(command.text);
  const std::string name = command.parser.parse(arguments, 1, 1)[0];
  const common::StoreWorkspace& workspace = command.workspace;

  const Info info = Relation(workspace.for_one_pass(), name, Access::kRead).info();
  const bool echoes_at_once = echo.hashes && !echo.buckets && command.input_is_terminal() &&
                              context.files.standard_output()->is_terminal();
  if (echoes_at_once) echo.hashes = false;
  common::Spool tuples(workspace, kMaxTupleBytes);
  command.read_lines([&](std::string_view tuple) {
    if (info.attributes > 1 && is_blank(tuple)) return;
    info.check_tuple(tuple);
    tuples.append(info.hash(tuple), tuple);
    if (!echoes_at_once) return;
    std::string line;
    append_hash_line(line, tuple, info.hash(tuple));
    context.files.standard_output()->write(line);
  });
  if (tuples.count() == 0) return 0;

  const auto store = [&](ResultWriter& out) {
    out.outlive_reader();
    const std::size_t budget = workspace.budget_bytes;
    Relation relation(workspace.with_cache(budget - std::min(tuples.memory_bytes(), budget)), name,
                      Access::kWrite);
    if (relation.info().attributes != info.attributes ||
        relation.info().choice_vector != info.choice_vector) {
      throw common::InputError("the relation " + name + " was replaced while its input was read");
    }
    store_tuples(tuples, relation, echo, out, workspace.progress);
    commit_after(out, relation);
  };
  if (echo.hashes || echo.buckets) {
    command.write_results(store);
  } else {
    ResultWriter::run(workspace, store);
  }
  return 0;
}

/// Calls `report` with the relation and standard output.
template <typename Report>
void write_report(StoreCommand& command, const std::string& name, Report report) {
  command.write_results([&](ResultWriter& out) {
    Relation relation(command.workspace.for_one_pass(), name, Access::kRead);
    report(relation, ReportSink{[&out](std::string_view text) { out.write(text); },
                                command.workspace.progress});
  });
}

int run_select(const Context& context, Arguments arguments) {
  StoreCommand command(
      context,
      {.path = "linhash.exe malh select",
       .operands = "NAME QUERY",
       .about = "Prints the tuples that match QUERY, a tuple in which ? stands for any value.",
       .example = "linhash.exe malh select R '101,?,?'"});
  bool stats = false;
  command.parser.add_flag("--stats", "print the buckets and pages read", stats);
  command.parser.add("-v", "", [](auto&) {});  // The course's program takes it, and ignores it.
  const auto operands = command.parser.parse(arguments, 2, 2);
  std::uint64_t buckets = 0;
  std::uint64_t pages = 0;
  write_report(command, operands[0], [&](Relation& relation, const ReportSink& sink) {
    buckets = write_selection(relation, Query(operands[1], relation.info()), sink);
    pages = relation.counts().reads;
  });
  if (has_mistyped_wildcard(operands[1]))
    context.hint("only a value that is just ? matches anything; spaces and * are data");
  if (stats) {
    context.stat("buckets_read", buckets);
    context.stat("pages_read", pages);
  }
  return 0;
}

int run_stats(const Context& context, Arguments arguments) {
  StoreCommand command(
      context, {.path = "linhash.exe malh stats",
                .operands = "NAME",
                .about = "Prints a relation's counts and choice vector, and each bucket's pages.",
                .example = "linhash.exe malh stats R"});
  write_report(command, command.parser.parse(arguments, 1, 1)[0], write_stats);
  return 0;
}

int run_dump(const Context& context, Arguments arguments) {
  StoreCommand command(context, {.path = "linhash.exe malh dump",
                                 .operands = "NAME",
                                 .about = "Prints every tuple, by bucket and page.",
                                 .example = "linhash.exe malh dump R"});
  write_report(command, command.parser.parse(arguments, 1, 1)[0], write_dump);
  return 0;
}

int run_gendata(const Context& context, Arguments arguments) {
  const OptionParser parser(
      {.path = "linhash.exe malh gendata",
       .operands = "TUPLES ATTRIBUTES [FIRST_ID [SEED]]",
       .about = "Prints tuples of an id and random words. Ids count up from FIRST_ID (default 1).\n"
                "A SEED (default 0) gives the same words everywhere.",
       .example = "linhash.exe malh gendata 5 3"});
  const auto operands = parser.parse(arguments, 2, 4);
  using Limits = std::numeric_limits<std::int64_t>;
  GeneratorOptions options{
      .tuples = parse_operand<std::int64_t>("TUPLES", operands[0], 0, Limits::max()),
      .attributes = parse_attributes(operands[1])};
  if (operands.size() > 2) {
    const std::int64_t highest = Limits::max() - std::max<std::int64_t>(options.tuples - 1, 0);
    options.first_id = parse_operand<std::int64_t>("FIRST_ID", operands[2], Limits::min(), highest);
  }
  if (operands.size() > 3) {
    options.seed = parse_operand<std::uint64_t>("SEED", operands[3], Limits::min(), Limits::max());
  }
  common::Writer out(context.files.standard_output());
  generate_tuples(options, out);
  out.flush();
  return 0;
}

int run_hash(const Context& context, Arguments arguments) {
  const OptionParser parser({.path = "linhash.exe malh hash",
                             .operands = "VALUE...",
                             .about = "Prints the bits of each value's hash, bit 31 first.",
                             .example = "linhash.exe malh hash 100 abc"});
  std::string lines;
  for (const std::string& value : parser.parse(arguments, 1, arguments.size())) {
    append_hash_line(lines, value, hash_value(value));
  }
  context.files.standard_output()->write(lines);
  return 0;
}

constexpr auto kVerbs = std::to_array<common::Command>({
    {"create", "make an empty relation", run_create},
    {"insert", "store tuples", run_insert},
    {"select", "print the tuples that match a query", run_select},
    {"stats", "print the counts and each bucket's pages", run_stats},
    {"dump", "print every tuple", run_dump},
    {"gendata", "make up tuples", run_gendata},
    {"hash", "print the hashes of values", run_hash},
});

}  // namespace

int run_malh(const Context& context, Arguments arguments) {
  return common::run_group(
      {.path = "linhash.exe malh",
       .about =
           "A relation in a linear hashed file. Every attribute gives bits to a tuple's hash, so\n"
           "a query that knows some of the values reads only some of the buckets.",
       .example = "linhash.exe malh create R 3 4 0,0:1,0:2,0\n"
                  "  linhash.exe malh gendata 250 3 101 | linhash.exe malh insert -q R\n"
                  "  linhash.exe malh select R '101,?,?'",
       .verbs = kVerbs},
      context, arguments);
}

bool is_course_program(std::string_view name) {
  return name != "hash" && std::ranges::find(kVerbs, name, &common::Command::name) != kVerbs.end();
}

}  // namespace linhash::malh
