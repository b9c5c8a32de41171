#include "common/table/detect/Detection.hpp"

#include <gtest/gtest.h>

#include "common/system/Buffer.hpp"
#include "tests/support/Process.hpp"

namespace test {
namespace {

class DetectFormat : public testing::Test {
 protected:
  std::variant<common::Detection, common::SampleTooShort> run_on(
      std::string_view text, const std::vector<Words>& keys, const common::TableOptions& options) {
    padded_.clear();
    padded_.append(text);
    sample_.text = padded_.view();
    return common::detect_format(sample_, options, keys);
  }

  common::Detection detect(std::string_view text, const std::vector<Words>& keys = {},
                           const common::TableOptions& options = {}) {
    return std::get<common::Detection>(run_on(text, keys, options));
  }

  std::string error_for(std::string_view text) {
    const std::optional<common::InputError> error = detect(text).error;
    return error ? error->what() : "";
  }

  /// Throws unless `text` is too short.
  std::size_t bytes_to_drop(std::string_view text) {
    return std::get<common::SampleTooShort>(run_on(text, {}, {})).comment_bytes;
  }

  common::Buffer padded_;
  common::RawSample sample_{.name = "t"};
};

TEST_F(DetectFormat, ACleanTableGetsNoNote) {
  const common::Detection found = detect("k;v\r\na;1\r\n", {{"v"}}, {.footer_rows = 1});
  EXPECT_EQ(found.format.separator, ';');
  EXPECT_EQ(found.format.line_end, "\r\n");
  EXPECT_EQ(found.format.columns, 2U);
  EXPECT_EQ(found.format.footer_rows, 1U);
  EXPECT_EQ(found.header, (Words{"k", "v"}));
  EXPECT_EQ(found.rows_begin, 5U);
  EXPECT_EQ(found.notes, Words{});
  EXPECT_FALSE(found.error);
}

TEST_F(DetectFormat, ReturnsTheTextAroundTheHeaderAndPrintsNothing) {
  common::TableOptions options;
  options.text.note = [](const std::string& note) { ADD_FAILURE() << note; };
  const common::Detection found = detect("## a\n#k,v\n# units\n1,2\n", {{"v"}}, options);
  EXPECT_EQ(found.above_header, "## a\n");
  EXPECT_EQ(found.header_text, "#k,v");
  EXPECT_EQ(found.under_header, "# units\n");
  EXPECT_EQ(sample_.text.substr(found.rows_begin), "1,2\n");
  EXPECT_EQ(
      found.notes,
      (Words{"t: taking the # lines under the header on line 2 for comments, since they do not fit "
             "it (--comment PREFIX says what a comment is)",
             "t: the header is on line 2; skipping the lines above it (--skip 1 confirms it)"}));
}

TEST_F(DetectFormat, GoesByTheLinesThatWereSkipped) {
  sample_ = {.name = "t",
             .first_line = 8,
             .line_end = "\r",
             .declared_separator = ':',
             .follows_comments = true};
  const common::Detection found = detect("a,b:c", {{"c"}});
  EXPECT_EQ(found.header, (Words{"a,b", "c"}));
  EXPECT_EQ(found.format.line_end, "\r");
  EXPECT_EQ(
      found.notes,
      Words{"t: the header is on line 8; skipping the lines above it (--skip 7 confirms it)"});
  EXPECT_EQ(detect("a,b:c", {}, {.separator = ','}).header, (Words{"a", "b:c"}));
}

TEST_F(DetectFormat, AKeyMayHaveAnotherNameOrBeAYear) {
  EXPECT_EQ(detect("a,b\nid,dc:date\n1,2\n", {{"dc", "dc:date"}}).format.lines_above, 1U);
  EXPECT_EQ(detect("a,b\nid,2024\n1,2\n", {{"2024"}}).format.lines_above, 1U);
  EXPECT_THROW(detect("a,b\n1,2\n", {{"c"}}), common::UnknownColumn);
}

TEST_F(DetectFormat, AnErrorNamesItsCause) {
  EXPECT_PRED2(contains, error_for(""), "t is empty");
  EXPECT_PRED2(contains, error_for("\"k\n1\n"), "line 1: a quote opens here");
  EXPECT_PRED2(contains, error_for("# Name,Score\nBob,absent\nAl,3\n"), "--comment none");
  EXPECT_PRED2(contains, error_for(R"("a\"")"), "--escape");
}

TEST_F(DetectFormat, AsksForMoreUntilItHasRowsEnough) {
  sample_.is_whole = false;
  std::string text = "k,v\n";
  for (int row = 0; row < 10; ++row) text += "a,1\n";
  EXPECT_EQ(bytes_to_drop(text), 0U);
  EXPECT_EQ(detect(text + text + "cut").format.columns, 2U);

  std::string comments;
  while (comments.size() < 300'000) comments += "# a comment\n";
  const std::size_t dropped = bytes_to_drop(comments);
  EXPECT_GT(dropped, comments.size() / 3);
  EXPECT_TRUE(comments.substr(dropped).starts_with("# a comment\n"));
}

}  // namespace
}  // namespace test
