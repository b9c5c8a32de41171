#include "linhash/commands/MalhCommand.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <string>

#include "linhash/commands/MalhVerbs.hpp"
#include "linhash/commands/StoreCommand.hpp"
#include "linhash/malh/Generator.hpp"
#include "linhash/malh/Relation.hpp"
#include "linhash/malh/ValueHash.hpp"

namespace linhash::malh {
namespace {

using batching::SpooledOutput;
using common::Arguments;
using common::Context;
using common::OptionParser;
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

  command.write_results([&](SpooledOutput& out) {
    out.ignore_closed_pipe();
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
    out.flush();  // A failure to write the output must change nothing.
    relation.commit();
  });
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
  GendataOptions options{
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
    {"query", "the same, with patterns and a choice of attributes", run_query},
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
