// The fast ways through an encoding of single bytes, against slow ones.

#include <gtest/gtest.h>
#include <iconv.h>

#include <string>

#include "common/keys/Random.hpp"
#include "common/text/Converter.hpp"
#include "common/text/WesternText.hpp"

namespace test {
namespace {

using common::Converter;
using Direction = Converter::Direction;

std::string by_iconv(const char* encoding, std::string bytes) {
  std::string utf8(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = utf8.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = utf8.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  return utf8.substr(0, utf8.size() - out_left);
}

/// Converts with random amounts of text and of room, as far as `text` is valid.
std::string in_steps(Converter& converter, std::string_view text, common::Random& random) {
  std::string result;
  while (!text.empty()) {
    std::string room(random.below(200), '\0');
    const Converter::Conversion step = converter.convert(text.substr(0, random.below(200)), room);
    result.append(room, 0, step.produced_bytes);
    text.remove_prefix(step.consumed_bytes);
    if (step.is_invalid) break;
  }
  return result;
}

TEST(CodePage, ConvertsAsIconvDoes) {
  common::Random random(3);
  for (const char* encoding : {"ISO-8859-15", "KOI8-R", "WINDOWS-1251", "WINDOWS-1250"}) {
    Converter decoder(encoding, Direction::kToUtf8);
    Converter encoder(encoding, Direction::kFromUtf8);
    EXPECT_TRUE(decoder.is_one_to_one()) << encoding;
    for (std::uint64_t gap = 1; gap < 200; gap += 3) {
      std::string bytes(600, '\0');
      for (char& c : bytes) c = static_cast<char>(random.below(random.below(gap) == 0 ? 256 : 128));
      const std::string utf8 = by_iconv(encoding, bytes);
      ASSERT_EQ(in_steps(decoder, bytes, random), utf8) << encoding;
      const std::string back = in_steps(encoder, utf8, random);
      ASSERT_TRUE(bytes.starts_with(back) && by_iconv(encoding, back) == utf8) << encoding;
    }
  }
}

TEST(CodePage, RefusesWhatItLacks) {
  Converter encoder(common::kWindows1252, Direction::kFromUtf8);
  std::string room(100, '\0');
  for (const char* text :
       {"a\u0100", "a\u20AD", "a\U000E0001", "a\xC3$", "a\xA4", "a\xE0\x83\xA4"}) {
    const Converter::Conversion step = encoder.convert(text, room);
    EXPECT_TRUE(step.is_invalid && step.consumed_bytes == 1) << text;
  }
  EXPECT_FALSE(encoder.convert("a\xE2\x82", room).is_invalid);
  for (const char* encoding : {"UTF-16LE", "SHIFT_JIS", "ISO-2022-JP"})
    EXPECT_FALSE(Converter(encoding, Direction::kToUtf8).is_one_to_one()) << encoding;
}

TEST(WesternPrefix, FindsARunAtAnyOffset) {
  for (std::size_t offset = 2; offset < 200; ++offset) {
    const std::string start = '\xE9' + std::string(offset - 1, 'a');
    EXPECT_EQ(common::western_prefix(start + "\xC3\xA9 and on", true).length, offset);
    EXPECT_EQ(common::western_prefix(start + '\xC3', false).length, offset);
    EXPECT_EQ(common::western_prefix(start + "\xF6\xDF!", false).length, offset + 3);
  }
}

}  // namespace
}  // namespace test
