#include <gtest/gtest.h>

#include "common/cli/OptionParser.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

/// What the parser made of a command line: "OPTION=VALUE" words and the operands, or the error.
std::string parsed(const std::string& line) {
  std::string seen;
  common::OptionParser parser({.path = "tool", .operands = "[A [B]]"});
  for (const std::string option : {"-r", "-k, --key KEY", "--stats", "--check[=WHEN]"}) {
    parser.add(option, "help", [&seen, option](const std::string& value) {
      seen += option.substr(option.find_first_not_of('-'), 1) + '=' + value + ' ';
    });
  }
  parser.since(2, [&] {
    for (const std::string option : {"--stable", "--keep", "--kernel"}) {
      parser.add(option, "help", [&seen, option](const std::string&) { seen += option + ' '; });
    }
  });
  try {
    for (const std::string& operand : parser.parse(words_of(line), 0, 2)) seen += operand + ' ';
  } catch (const common::UsageError& error) {
    return error.what();
  }
  return seen;
}

TEST(OptionParser, TakesOptionsAnywhereAndNegativeNumbersAsValues) {
  EXPECT_EQ(parsed("a -rk1 --stat b"), "r= k=1 s= a b ");
  EXPECT_EQ(parsed("-5 -k -7 --key=-8 -k-9 -"), "k=-7 k=-8 k=-9 -5 - ");
  EXPECT_EQ(parsed("--check --check=x -- -r -3"), "c= c=x -r -3 ");
}

TEST(OptionParser, NamesTheMistake) {
  EXPECT_EQ(parsed("-rx"), "unknown option '-x'; see tool --help");
  EXPECT_EQ(parsed("--nope"), "unknown option '--nope'; see tool --help");
  EXPECT_EQ(parsed("--key"), "option '--key' needs a value; see tool --help");
  EXPECT_EQ(parsed("--stats=1"), "option '--stats=1' takes no value; see tool --help");
  EXPECT_EQ(parsed("a b c"), "unexpected argument 'c'; see tool --help");
}

TEST(OptionParser, GivesAnAbbreviationToTheEarliestEdition) {
  EXPECT_EQ(parsed("--sta --stab --ke 1 --kee"), "s= --stable k=1 --keep ");
  EXPECT_EQ(parsed("--ke"), "option '--ke' (--key) needs a value; see tool --help");
  EXPECT_EQ(parsed("-k --stabler --stablest"), "unknown option '--stablest'; see tool --help");
  EXPECT_TRUE(fails(run(words_of("GHJ join a b --s 1")), 2, "'--s' is ambiguous: it could be --"));
}

TEST(Values, SizesHaveUnits) {
  EXPECT_EQ(common::parse_size("12"), 12U);
  EXPECT_EQ(common::parse_memory_size("12"), 12U << 10);
  EXPECT_EQ(common::parse_memory_size("12b"), 12U);
  EXPECT_EQ(common::parse_size("3G"), 3ULL << 30);
  for (const char* bad : {"", "M", "-1", "1.5M", "1MB", "99999999999T"}) {
    EXPECT_THROW(common::parse_size(bad), common::UsageError) << bad;
  }
}

/// Each line of a file under golden/options/ is a released command and its long options, with a
/// `=` after those that take a value.
TEST(OptionParser, KeepsEveryAbbreviationThatAReleaseTook) {
  std::size_t tried = 0;
  for (const std::string& release : list_directory(source_path("tests/golden/options"))) {
    for (const std::string& line :
         split(read_file(source_path("tests/golden/options/" + release)))) {
      const Words command = words_of(line.substr(0, line.find(':')));
      const Words options = words_of(line.substr(line.find(':') + 1));
      const std::string help = run(command + Words{"--help"}).out;
      const auto is_ambiguous = [&](const std::string& typed) {
        return std::ranges::count_if(options, [&](auto& o) { return o.starts_with(typed); }) > 1;
      };
      for (const std::string& option : options) {
        const std::string name = option.substr(0, option.find('='));
        for (std::string typed = name.substr(0, name.size() - 1); typed != "--"; typed.pop_back()) {
          if (is_ambiguous(typed)) break;
          // A new option would take the shortest abbreviation, or the one that is its whole name.
          const bool is_shortest = is_ambiguous(typed.substr(0, typed.size() - 1));
          if (!is_shortest && !contains(help, typed + ' ')) continue;
          // A mistake makes the program say which option it has understood.
          const Outcome outcome = run(command + Words{option == name ? typed + "=?" : typed});
          EXPECT_TRUE(contains(outcome.err, '(' + name + ')') || contains(outcome.err, name + ':'))
              << command.back() << ' ' << typed << ": " << outcome;
          ++tried;
        }
      }
    }
  }
  EXPECT_GT(tried, 150U);
}

}  // namespace
}  // namespace test
