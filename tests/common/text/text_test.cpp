#include <gtest/gtest.h>

#include "common/keys/Random.hpp"
#include "common/text/LineReader.hpp"
#include "common/text/Utf8.hpp"
#include "tests/support/Process.hpp"
#include "tests/support/StringSource.hpp"

namespace test {
namespace {

using namespace std::string_literals;

/// "NUMBER:LINE" for each line, and any note or error in its place. It must not matter in what
/// steps the bytes arrive.
Words lines_of(const std::string& bytes, const std::string& encoding = "") {
  Words first;
  for (const std::size_t step : {1000U, 1U, 3U}) {
    Words lines;
    const auto note = [&](const std::string& text) { lines.push_back(text); };
    try {
      common::LineReader reader(source_of(bytes, step), {encoding, note});
      while (const auto line = reader.next_line()) {
        lines.push_back(std::to_string(reader.line_number()) + ':' + std::string(*line));
      }
    } catch (const common::Error& error) {
      lines.emplace_back(error.what());
    }
    if (first.empty()) first = lines;
    EXPECT_EQ(lines, first) << "in steps of " << step;
  }
  return first;
}

TEST(Text, ReadsTheSameHoweverItWasSaved) {
  const Words expected = {"1:é 1", "3:€"};
  EXPECT_EQ(lines_of("é 1\n\n€\n"), expected);
  EXPECT_EQ(lines_of("é 1\r\n\r\n€"), expected);
  EXPECT_EQ(lines_of("é 1\r\r€\r"), expected);
  EXPECT_EQ(lines_of("\xEF\xBB\xBFé 1\n\n€"), expected);
  EXPECT_EQ(lines_of("\xFF\xFE\xE9\0 \0001\0\r\0\n\0\r\0\n\0\xAC\x20"s), expected);
  EXPECT_EQ(lines_of("\xFE\xFF\0\xE9\0 \0001\0\n\0\n\x20\xAC"s), expected);
  EXPECT_EQ(lines_of("\xE9 1\n\n\xA4", "ISO-8859-15"), expected);
  EXPECT_EQ(lines_of("\xEF\xBB\xBFé 1\n\n€", "ISO-8859-15"), expected);
  EXPECT_EQ(lines_of("\xFF\xFE\x3D\xD8\x00\xDE"s), Words{"1:😀"});
  EXPECT_EQ(lines_of(""), Words{});
}

TEST(Text, RecognisesUtf16WithoutAMark) {
  common::LineReader reader(source_of("a\0 \0b\0\n\0"s), {});
  EXPECT_EQ(reader.next_line(), "a b");
}

TEST(Text, GoesOnAsWindows1252OnlyAfterPureAscii) {
  EXPECT_EQ(lines_of("a\ncaf\xE9\n\x80"),
            (Words{"1:a",
                   "text: line 2 is not UTF-8; reading it as Windows-1252 (--encoding NAME chooses "
                   "another)",
                   "2:café", "3:€"}));
  const std::string advice = "; name its encoding with --encoding NAME";
  EXPECT_EQ(lines_of("é\r\nb\r\ncaf\xE9\n"),
            (Words{"1:é", "2:b", "text: line 3: the text is not valid UTF-8" + advice}));
  // The option is of no help if it was given, or if a mark overrides it.
  EXPECT_EQ(lines_of("\xE9", "utf-8"), Words{"text: line 1: the text is not valid UTF-8"});
  EXPECT_EQ(lines_of("\xEF\xBB\xBF\xE9"), Words{"text: line 1: the text is not valid UTF-8"});
  EXPECT_EQ(lines_of("\xFF\xFEx\0y"s), Words{"text: line 1: the text is not valid UTF-16LE"});
  EXPECT_TRUE(contains(lines_of("a", "no-such")[0], "unknown encoding 'no-such'"));
}

TEST(Text, GuessesWindows1252OnlyForWesternText) {
  const std::string advice = "; name its encoding with --encoding NAME";
  EXPECT_EQ(
      lines_of("k\n\xC2\xEE\xEB\xE3\xE0\n"),
      (Words{"1:k", "text: line 2: the text is neither UTF-8 nor Western Windows-1252" + advice}));
  for (const std::string later : {"é", "€", "😀", "éé", "\xE9é"}) {
    EXPECT_EQ(lines_of("caf\xE9\n\n" + later).back(),
              "text: line 3: the text is UTF-8 here, but was not before" + advice);
  }
  EXPECT_EQ(lines_of("\xE7\xE3\xF5 \x81\x9D").back(), "1:çãõ \xC2\x81\xC2\x9D");
  EXPECT_EQ(lines_of("\xE9\xE9\xE9\x8D", "cp1252"), Words{"1:ééé\xC2\x8D"});
}

TEST(Text, WesternPunctuationIsNeitherUtf8NorAnotherScript) {
  for (const auto& [bytes, text] : {std::pair{"\x84Gru\xDF\x93", "„Gruß“"},
                                    {"JOS\xC9\x92S", "JOSÉ’S"},
                                    {"NESTL\xC9\xAE", "NESTLÉ®"},
                                    {"\x93 CAF\xC9\x94", "“ CAFÉ”"},
                                    {"Spa\xDF\x85", "Spaß…"},
                                    {"caf\xE9\xA0\xBB", "café\u00A0»"},
                                    {"\x80\x80\x80\x80\xA0\xA0", "€€€€\u00A0\u00A0"}}) {
    EXPECT_EQ(lines_of("M\xFCller\n"s + bytes).back(), "2:"s + text);
  }
  for (const char* other :
       {"Ó", "\u00A0", "ő", "’", "ДД", "中", "\xC1\xE8\xDE\xED\xE1", "\x82\xAE\xAB\xA3\xA0"}) {
    EXPECT_PRED2(contains, lines_of("M\xFCller\n"s + other).back(), "name its encoding");
  }
}

TEST(Text, ValidUtf8HasNoOverlongFormsOrSurrogates) {
  for (const char* bad : {"\xC0\xAF", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF0\x8F\xBF\xBF",
                          "\xF4\x90\x80\x80", "\x80", "\xE2\x82x"}) {
    const common::Utf8Prefix prefix = common::valid_utf8_prefix(std::string(70, 'a') + bad);
    EXPECT_EQ(prefix.length, 70U) << bad;
    EXPECT_FALSE(prefix.cut) << bad;
  }
  EXPECT_TRUE(common::valid_utf8_prefix("a\xE2\x82").cut);
  EXPECT_EQ(common::valid_utf8_prefix("\xF4\x8F\xBF\xBF\xED\x9F\xBF").length, 7U);
}

TEST(Text, BlocksOfUtf8AreCheckedAsCharactersAre) {
  const Words characters = {"a",      "\u0080", "\u07FF",     "\u0800",
                            "\uD7FF", "\uFFFF", "\U00010000", "\U0010FFFF"};
  const std::string_view edges =
      "a\x80\x8F\x90\x9F\xA0\xBF\xC0\xC1\xC2\xDF\xE0\xED\xEF\xF0\xF4\xF5";
  common::Random random(1);
  for (int round = 0; round < 3000; ++round) {
    std::string text;
    const std::uint64_t rarity = round % 2 == 0 ? 1 : 200;
    while (text.size() < 800) text += random.below(rarity) == 0 ? characters[random.below(8)] : "a";
    text[random.below(text.size())] = edges[random.below(edges.size())];
    // Pieces that are shorter than a block are checked character by character.
    common::Utf8Prefix slow;
    for (common::Utf8Prefix piece{.length = 1}; piece.length > 0;) {
      piece = common::valid_utf8_prefix(std::string_view(text).substr(slow.length, 100));
      slow = {slow.length + piece.length, slow.ascii && piece.ascii, piece.cut};
    }
    const common::Utf8Prefix fast = common::valid_utf8_prefix(text);
    ASSERT_EQ(std::tie(fast.length, fast.ascii, fast.cut),
              std::tie(slow.length, slow.ascii, slow.cut))
        << round;
  }
}

TEST(Text, CountsLineEndsOfEveryKindAtEveryPlace) {
  EXPECT_EQ(common::count_line_ends(std::string(40'000, '\n')), 40'000U);
  std::string text;
  for (int i = 0; i < 300; ++i) text += "a\r\n\r\r\n\n";
  EXPECT_EQ(common::count_line_ends(text), 1200U);
}

TEST(Text, NamesTheFormatsThatAreNotText) {
  EXPECT_TRUE(contains(lines_of(std::string("PK\3\4\x14") + '\0')[0], "save it as CSV"));
  EXPECT_TRUE(contains(lines_of("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1")[0], "save it as CSV"));
  EXPECT_EQ(lines_of("PK\3\4\n("), (Words{"1:PK\3\4", "2:("}));
  EXPECT_EQ(lines_of("BZh91 is text"), Words{"1:BZh91 is text"});
}

TEST(Text, DecompressesGzip) {
  const std::string member = run({"gzip"}, "a\r\nb\r\n").out;
  if (!HAVE_ZLIB) {
    EXPECT_TRUE(contains(lines_of(member).back(), "has no zlib"));
    return;
  }
  EXPECT_EQ(lines_of(member + member + "\0\0"s), (Words{"1:a", "2:b", "3:a", "4:b"}));
  EXPECT_EQ(lines_of(member.substr(0, member.size() - 1)).back(),
            "text: the gzip data is cut short");
  EXPECT_EQ(lines_of(member + "trailing").back(),
            "text: ignoring the bytes after the end of the gzip data");
}

TEST(Text, CutsTokensAtAnyWhiteSpace) {
  const std::string longer_than_a_read(300'000, 'x');
  common::LineReader reader(source_of(" a\tb\r\n\f" + longer_than_a_read + "\v", 50'000), {});
  EXPECT_EQ(reader.next_token(), "a");
  EXPECT_EQ(reader.next_token(), "b");
  EXPECT_EQ(reader.next_token(), longer_than_a_read);
  EXPECT_EQ(reader.line_number(), 2U);
  EXPECT_EQ(reader.next_token(), std::nullopt);
}

}  // namespace
}  // namespace test
