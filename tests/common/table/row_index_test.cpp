// The fast ways through an ordinary table, against the one that takes a byte at a time.

#include <gtest/gtest.h>

#include "common/keys/Random.hpp"
#include "common/table/parse/DialectEndFinder.hpp"
#include "common/table/parse/Field.hpp"
#include "common/table/parse/RowEndFinder.hpp"
#include "common/table/parse/RowEndScanner.hpp"
#include "common/table/parse/RowParser.hpp"
#include "tests/support/Process.hpp"

namespace test {
namespace {

/// Regular rows, of which about one field in `odd_one_in` is spoilt.
std::string nearly_regular_rows(common::Random& random, const common::TableFormat& format,
                                std::uint64_t odd_one_in) {
  const std::string separator(1, format.separator);
  Words regular = {"ab", "c", "1234567", std::string(70, 'x')};
  if (random.below(3) > 0) regular = regular + Words{"\"\"", "\"a b\"", '"' + separator + '"'};
  if (random.below(3) == 0) regular = regular + Words{R"("a""b")", R"("""")", "\"\r\n\"", ""};
  const Words odd = {"5\"", "\"a\"b", "\"", "\n", "\r", separator, "\"a\" ", "a\"\"", "\"a\nb\""};
  const std::string line_end = Words{"\n", "\r\n", "\r"}[random.below(3)];
  std::string text;
  for (const std::size_t size = random.below(20'000); text.size() < size;) {
    const bool is_empty = random.below(odd_one_in) == 0;
    for (std::size_t column = 1; column <= format.columns; ++column) {
      const Words& fields = random.below(odd_one_in) == 0 ? odd : regular;
      if (!is_empty) text += fields[random.below(fields.size())];
      text += column < format.columns ? separator : line_end;
    }
  }
  return text;
}

/// Each row's place and values, and any error.
std::string parse_all(const common::TableFormat& format, std::string_view text,
                      std::size_t& regular_rows) {
  std::string seen;
  common::Buffer scratch;
  try {
    for (common::RowParser rows(format, text, 1); rows.next();) {
      seen.append(std::to_string(rows.position())).append(rows.row());
      for (std::size_t column = 0; column < format.columns; ++column) {
        seen.append("<").append(common::value_of(rows.field(column), scratch));
      }
      regular_rows += rows.is_regular() && !rows.is_plain();
      if (rows.is_plain() && rows.row().find('"') != std::string_view::npos) seen += "not plain";
    }
  } catch (const common::InputError& error) {
    seen += error.what();
  }
  return seen;
}

TEST(RowIndex, GivesTheRowsAndErrorsOfTheSlowPath) {
  common::Random random(11);
  std::size_t indexed_rows = 0;
  for (int round = 0; round < 400; ++round) {
    common::TableFormat format = common::loose_format({",\t"[random.below(2)]});
    format.columns = 2 + random.below(6);
    format.ragged = random.below(2) == 0;
    format.keep_empty_rows = random.below(2) == 0;
    format.checks_stray_quotes = format.separator == '\t';
    const std::string text = nearly_regular_rows(random, format, round % 2 == 0 ? 300 : 3000);
    common::TableFormat slow = format;
    slow.comment = "#";  // No row starts so.
    ASSERT_TRUE(parse_all(format, text, indexed_rows) == parse_all(slow, text, indexed_rows))
        << "round " << round;
  }
  EXPECT_GT(indexed_rows, 5000U);
}

TEST(RowEndFinder, FindsTheEndThatTheSlowPathFinds) {
  common::Random random(12);
  common::TableFormat format;
  format.columns = 3;
  for (int round = 0; round < 300; ++round) {
    std::string text = nearly_regular_rows(random, format, round % 2 == 0 ? 5 : 500);
    text.resize(random.below(text.size() + 1));
    ASSERT_EQ(common::RowEndFinder(',')(text, 0), common::DialectEndFinder(format)(text, 0))
        << "round " << round;
  }
}

TEST(RowEndScanner, AgreesWithAFieldTracker) {
  common::Random random(25);
  for (int round = 0; round < 300; ++round) {
    common::Dialect dialect{.separator = ';'};
    if (round % 3 > 0) dialect.quote = round % 3 == 1 ? std::optional('\'') : std::nullopt;
    std::string text(random.below(3000), '\0');
    for (char& c : text) c = "\"\"''\n\r;ab"[random.below(9)];

    std::vector<std::size_t> expected;
    common::FieldTracker tracker(dialect);
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (tracker.step(text[at]) == common::FieldTracker::Role::kLineEnd && text[at] == '\n')
        expected.push_back(at);
    }
    std::vector<std::size_t> found;
    common::RowEndScanner scanner(dialect);
    for (std::size_t at = 0, size = 0; at < text.size(); at += size) {
      size = random.below(round % 2 == 0 ? 5 : 3000);
      scanner.scan(std::string_view(text).substr(at, size),
                   [&](std::size_t end) { found.push_back(at + end); });
    }
    ASSERT_EQ(found, expected) << round;
  }
}

}  // namespace
}  // namespace test
