// The doubts about rows, and the advice in errors. `read_table` tries several sizes of chunks.

#include <gtest/gtest.h>

#include "common/io/SpillQueue.hpp"
#include "common/keys/Random.hpp"
#include "tests/common/table/ReadTable.hpp"

namespace test {
namespace {

/// The notes or the error, one on a line.
std::string messages_on(const std::string& text, const TableOptions& options = {},
                        const Words& keys = {}) {
  std::string messages;
  for (const std::string& line : read_table(text, keys, options)) {
    if (line.starts_with("text")) messages += line + '\n';
  }
  return messages;
}

/// The one message starts with "text: line LINE: ", and has `part`.
testing::AssertionResult is_about(const std::string& messages, int line, std::string_view part) {
  if (messages.starts_with("text: line " + std::to_string(line) + ": ") &&
      contains(messages, part) && messages.find('\n') + 1 == messages.size()) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << messages;
}

std::string copies_of(const std::string& line, std::size_t count) {
  std::string text;
  while (count-- > 0) text += line;
  return text;
}

TEST(Doubts, CleanTablesHaveNone) {
  for (const char* text :
       {"k,v\na,1\nTotally Ltd,2\n", "k,v\na,1\nSumatra,2\n", "k,v\na,1\ntotal_bytes,2\n",
        "k,v\na,1\nTotal Recall,1990\n", "k,v\na,b\nsum,adds values\n", "k,v\nTotal,1\na,2\n",
        "k,v\na,1,\nb,2,\n", "k,v,\na,1,\nb,,\n", "k\na\nk\nTotal\n", "k,v\nk,1\na,v\nK,V\n",
        "k,v\n'a',1\nb,2\n", "k,v\n\"'a'\",1\n", "k,v\n',1\n", "k,v\n5\" nail,\"a \"\"b\"\"\"\n"}) {
    EXPECT_EQ(messages_on(text, {}, {"k"}), "") << text;
  }
}

TEST(Doubts, RowsDifferInTheirEmptyEnds) {
  const std::string text = "k,v\n" + copies_of("a,\n", 9000) + "b, c,\nd,\ne,f,\"\"\n";
  EXPECT_TRUE(is_about(messages_on(text), 9002, "shifted its cells (2 such rows); --bad-rows"));
  EXPECT_EQ(messages_on(text, {.ragged = true}), "");
  EXPECT_TRUE(is_about(messages_on("k,v\na,1,\nb,2\n"), 2, "(1 such row)"));
  EXPECT_TRUE(is_about(messages_on("k,v\na,1,\nb,2,\nc,3\nd,4,\n"), 4, "(1 such row)"));
  EXPECT_TRUE(is_about(messages_on("k,v\na,,\nb, c,,\nd,,\n"), 3, "(1 such row)"));
  EXPECT_TRUE(
      is_about(messages_on("k,v\n" + copies_of("abcdefghijklmnopqrstuvwxyz,1,\n", 9000) + "b,2\n"),
               9002, "(1 such row)"));
}

TEST(Doubts, ARowIsNoRepeatOfAHeaderThatMayBeARow) {
  const Words read = read_table("1,5\n2,6\n1,5\n", {"1"});
  EXPECT_EQ(read.back(), "3:1/5/");
}

TEST(Doubts, TextFollowsAQuote) {
  const std::string text = "k,v\na,b\n\"5\" nail,\"c\" \nd,\"e\"f\n";
  EXPECT_TRUE(is_about(messages_on(text), 3, "(2 such rows)"));
  EXPECT_TRUE(is_about(messages_on(text, {.comment = "#"}), 3, "(2 such rows)"));
  EXPECT_EQ(messages_on(text, {.quote_is_given = true}), "");
  EXPECT_EQ(messages_on(text, {.escape_is_given = true}), "");
}

TEST(Doubts, TheHeaderIsSkippedHoweverItIsWritten) {
  const std::string long_name(100, 'n');
  const std::string mark = "\xEF\xBB\xBF";
  for (const auto& [header, again] : std::vector<std::pair<std::string, std::string>>{
           {"k,v", "k,v"},
           {"k,v", "\"k\",\"v\""},
           {"\"k\",v", "k,\"v\""},
           {"k,v", mark + "k,v"},
           {"k,v", "k,v,"},
           {",v", "\"\",v"},
           {"\"k,j\",v", mark + "\"k,j\",v"},
           {"5\" nail,v", "\"5\"\" nail\",v"},
           {"customer_id,v", "\"customer_id\",v"},
           {long_name + ",v", '"' + long_name + "\",v"},
           {"k, v", "\"k\",   v"}}) {
    const std::string rest = copies_of('\n' + copies_of("a,1\n", 3000) + again, 2);
    const Words read = read_table(header + rest, {"v"});
    EXPECT_EQ(read.size(), 6002U) << again;
    EXPECT_TRUE(is_about(read.back() + '\n', 3002, "repeat of the header (2 such rows)")) << again;
  }
  EXPECT_TRUE(
      is_about(messages_on("k v\na 1\n  k   v\n",
                           {.separator = ' ', .spacing = common::Dialect::Spacing::kAligned}),
               3, "repeat of the header"));
  EXPECT_TRUE(is_about(messages_on("k,v,\r\nk,v,\r\n" + copies_of("a,1,\r\n", 99) + "k,v,\r\n" +
                                   copies_of("a,1,\r\n", 3000)),
                       2, "repeat of the header (2 such rows)"));
  EXPECT_EQ(write_back("k,v\nb,1\nk,v\na,2\n"), "k,v\nb,1\na,2\nk,v\n");
}

TEST(Doubts, TheLastRowHasTotals) {
  for (const std::string last :
       {"Total,3", "\"TOTAL:\",3", "Grand total,3", "Sum (EUR),3", "Total Sales,3", "Grand Total,3",
        "Average,1.5", "Source: us,", ",Total"}) {
    const std::string text = "k,v\n" + copies_of("a,1\n", 3000) + last + copies_of("\r\n", 3000);
    EXPECT_TRUE(is_about(messages_on(text), 3002, "--footer-rows 1")) << last;
    EXPECT_EQ(messages_on(text, {.footer_rows_is_given = true}), "") << last;
  }
}

TEST(Doubts, AllKeysAreInSingleQuotes) {
  const std::string text = "n,k\n1,NULL\n" + copies_of("2,'a'\n", 4000);
  EXPECT_TRUE(is_about(messages_on(text, {}, {"n", "k"}), 3, "(4000 such rows); --quote \"'\""));
  EXPECT_EQ(messages_on(text, {}, {"n"}), "");
  EXPECT_EQ(messages_on(text + "3,b\n", {}, {"k"}), "");
  EXPECT_EQ(messages_on(text, {.quote_is_given = true}, {"k"}), "");
}

TEST(Doubts, StrictMakesAnErrorOfAnyGuess) {
  for (const std::string& text :
       Words{"Title\nk,v\na,1\n", "k,v\n,\n", "k,v\n" + copies_of("a,1\n", 9000) + "caf\xE9,1\n"}) {
    const Words read = read_table(text, {"k"}, {.strict = true});
    ASSERT_EQ(read.size(), 1U);
    EXPECT_TRUE(read[0].ends_with("; --strict makes this an error")) << read[0];
  }
}

TEST(Advice, NamesNoOptionThatWouldNotHelp) {
  for (const auto& [text, useless] : {std::pair{"k,v,w\n1,a,x\n2,\"Men's hat, red\"\n", "--quote"},
                                      {"k,v\n1,a\n2,it's,red\n", "--quote"},
                                      {"k,v\n1,a\n2,\"b,c\n", "--quote"},
                                      {"k,v\n1,a\n2;b\n", "-t"},
                                      {"k,v\n1,a\n2,b,c\n", "-t"},
                                      {"k,v\n1,a,b\n2,b\n", "--skip"},
                                      {"k,v\n1,a\nTotal\n2,b\n", "--footer-rows"}}) {
    const std::string error = messages_on(text, {}, {"k"});
    EXPECT_PRED2(contains, error, "text: line ");
    EXPECT_FALSE(contains(error, useless)) << error;
  }
  EXPECT_TRUE(is_about(messages_on("k,v\n1,a\nTotal\n\nSource: us\n"), 3, "--footer-rows 2 "));
}

TEST(AlignedTable, TheLastColumnTakesTheRestOfTheLine) {
  TableOptions options{.separator = ' ', .spacing = common::Dialect::Spacing::kAligned};
  EXPECT_EQ(
      read_table("PID CMD\n 1 init  splash \n2 sh\n3 sh -c \"a\n4 \"b c\" -d\n", {"PID"}, options),
      (Words{"PID/CMD/0", "2:1/init  splash/", "3:2/sh/", "4:3/sh -c \"a/", "5:4/\"b c\" -d/"}));
  options.no_header = true;
  EXPECT_TRUE(is_about(messages_on("1 a\n2 b\n3 c d\n", options), 3, "has 3 fields"));
}

TEST(SpillQueue, GivesBytesBackInOrder) {
  MemoryFileSystem files;
  const common::Workspace workspace{.files = files};
  common::SpillQueue queue(&workspace);
  common::Random random(3);
  std::string added;
  std::string read;
  for (int step = 0; step < 200 || read.size() < added.size(); ++step) {
    std::string piece(1 + random.below(150'000), static_cast<char>(step));
    if (step < 200 && random.below(5) < 2) {
      queue.append(piece);
      added += piece;
    } else {
      const std::size_t count = queue.read(piece);
      ASSERT_EQ(count == 0, read.size() == added.size());
      read.append(piece, 0, count);
    }
  }
  EXPECT_TRUE(read == added);
}

}  // namespace
}  // namespace test
