#include <gtest/gtest.h>

#include <map>

#include "common/Error.hpp"
#include "common/bytes/Bytes.hpp"
#include "common/compression/Compressor.hpp"
#include "common/compression/Decompressor.hpp"
#include "common/compression/ReadAhead.hpp"
#include "common/keys/Random.hpp"
#include "common/text/TextDecoder.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/MemoryFileSystem.hpp"
#include "tests/support/StringSource.hpp"

namespace test {
namespace {

using common::Compression;

/// Keeps what came before any error.
void read_into(std::string& text, common::Source& source, std::size_t step = 1 << 14) {
  std::string piece(step, '\0');
  while (const std::size_t count = source.read(piece)) text.append(piece, 0, count);
}

std::string digits(std::size_t bytes) {
  common::Random random(1);
  std::string text;
  while (text.size() < bytes) text += std::to_string(random.below(1'000'000)) + '\n';
  return text;
}

/// No two stretches are alike, and yet it is quick to compress.
std::string long_runs(std::size_t bytes) {
  std::string text;
  while (text.size() < bytes) text.append(250, 'x') += std::to_string(text.size() / 999);
  text.resize(bytes);
  return text;
}

/// The text and any note, or else "refused".
std::string decompress(const std::string& bytes, std::size_t step = 1 << 20) {
  std::string notes;
  std::string text;
  try {
    common::TextDecoder decoder(source_of(bytes, step),
                                {.note = [&](const std::string& note) { notes += note; }});
    read_into(text, decoder);
  } catch (const common::InputError&) {
    return "refused";
  }
  return text + notes;
}

std::string compress_as(Compression compression, std::string_view text, bool finish,
                        std::size_t threads) {
  MemoryFileSystem files;
  const auto file = files.open("compressed.gz", common::OpenMode::kCreateNew);
  {
    common::Compressor compressor(*file, compression, threads, 32 << 20);
    const std::size_t cut = text.size() / (2 + threads);
    compressor.write(text.substr(0, cut));
    compressor.write(text.substr(cut));
    if (finish) compressor.finish();
  }
  return files.contents().at("compressed.gz");
}

class Compressed : public testing::TestWithParam<Compression> {
 protected:
  void SetUp() override {
    const std::map<Compression, std::pair<bool, std::string>> libraries = {
        {Compression::kGzip, {HAVE_ZLIB, "zlib1g-dev"}},
        {Compression::kZstd, {HAVE_ZSTD, "libzstd-dev"}},
        {Compression::kXz, {HAVE_LZMA, "liblzma-dev"}},
        {Compression::kBzip2, {HAVE_BZIP2, "libbz2-dev"}}};
    const std::string& package = libraries.at(GetParam()).second;
    if (libraries.at(GetParam()).first) return;
    for (const bool reads : {false, true}) {
      try {
        if (reads) common::decompress(source_of(""), GetParam(), [](common::Ending) {});
        if (!reads) compress("");
        FAIL() << "there is no library to do that";
      } catch (const common::Error& error) {
        ASSERT_TRUE(contains(error.what(), package));
      }
    }
    GTEST_SKIP() << "no " << package;
  }

  static bool allows_trailing_bytes() {
    return GetParam() == Compression::kGzip || GetParam() == Compression::kBzip2;
  }

  static std::string compress(std::string_view text, bool finish = true, std::size_t threads = 1) {
    return compress_as(GetParam(), text, finish, threads);
  }
};

TEST_P(Compressed, AgreesWithTheUsualTool) {
  const std::string tool = common::name_of(GetParam());
  if (!has_program(tool)) GTEST_SKIP() << "no " << tool;
  for (const std::string& text : {digits(200'000), std::string()}) {
    EXPECT_TRUE(run({tool, "-dc"}, compress(text)) == Outcome{.out = text});
    EXPECT_TRUE(decompress(run({tool, "-1c"}, text).out, 1000) == text);
  }
}

TEST_P(Compressed, EveryMemberIsRead) {
  for (const std::size_t step : {1U, 1U << 20}) {
    EXPECT_EQ(decompress(compress("") + compress("a\n") + compress("") + compress("b\n"), step),
              "a\nb\n");
  }
}

TEST_P(Compressed, ZerosMayFollowAMemberWhereTheFormatAllows) {
  for (std::size_t zeros = 1; zeros <= 8; ++zeros) {
    const bool is_allowed =
        allows_trailing_bytes() || (GetParam() == Compression::kXz && zeros % 4 == 0);
    const std::string padded = compress("a\n") + std::string(zeros, '\0');
    EXPECT_EQ(decompress(padded), is_allowed ? "a\n" : "refused") << zeros;
    EXPECT_EQ(decompress(padded + compress("b\n"), 1), is_allowed ? "a\nb\n" : "refused") << zeros;
  }
}

TEST_P(Compressed, AFewLayersOfOneFormatAreAllRemoved) {
  if (GetParam() == Compression::kGzip) GTEST_SKIP() << "gzip is decompressed once";
  std::string bytes = compress(compress("a\n"));
  EXPECT_EQ(decompress(bytes), "a\n");
  for (int layer = 0; layer < 23; ++layer) bytes = compress(bytes);
  EXPECT_EQ(decompress(bytes), "refused");
}

TEST_P(Compressed, NoCutGoesUnnoticed) {
  const std::string first = compress("a\n");
  const std::string both = first + compress(digits(60));
  constexpr std::size_t kLongestSignature = 10;
  for (std::size_t size = kLongestSignature; size < both.size(); ++size) {
    EXPECT_EQ(decompress(both.substr(0, size)), size == first.size() ? "a\n" : "refused") << size;
  }
}

TEST_P(Compressed, DamageIsRefused) {
  std::string bytes = compress(digits(5000));
  bytes.replace(bytes.size() / 2, 4, "\xFF\xFF\xFF\xFF");
  EXPECT_EQ(decompress(bytes), "refused");
  EXPECT_EQ(decompress(compress("a\n") + "other bytes, and many"),
            allows_trailing_bytes() ? "a\ntext: ignoring the bytes after the end of the " +
                                          common::name_of(GetParam()) + " data"
                                    : "refused");
}

TEST_P(Compressed, AChangedBitNeverGivesOtherText) {
  // zstd stores text this short as it stands, so only a checksum can tell. bzip2 has unused bits.
  for (std::size_t size = 20; size < 50; ++size) {
    const std::string text =
        std::string("The quick brown fox jumps over a lazy dog, twice!").substr(0, size);
    std::string bytes = compress(text);
    EXPECT_EQ(decompress(bytes), text);
    bytes[bytes.size() / 2] ^= 1;
    const std::string read = decompress(bytes);
    EXPECT_TRUE(read == "refused" || read == text) << read;
  }
}

TEST_P(Compressed, AnAbandonedStreamDoesNotLookWhole) {
  EXPECT_NE(decompress(compress("a\n", false)), "a\n");
  EXPECT_TRUE(decompress(compress(long_runs((1 << 20) + 1), false)) == "refused");
}

TEST_P(Compressed, ThreadsDoNotChangeTheBytes) {
  const std::string text = long_runs(3 << 20);
  const std::string bytes = compress(text);
  for (const std::size_t threads : {2U, 5U}) EXPECT_TRUE(compress(text, true, threads) == bytes);
  EXPECT_TRUE(decompress(bytes) == text);
  const std::string tool = common::name_of(GetParam());
  if (has_program(tool)) {
    EXPECT_TRUE(run({tool, "-dc"}, bytes) == Outcome{.out = text});
  }
}

INSTANTIATE_TEST_SUITE_P(All, Compressed,
                         testing::Values(Compression::kGzip, Compression::kZstd, Compression::kXz,
                                         Compression::kBzip2),
                         [](const auto& test) { return common::name_of(test.param); });

TEST(Zstd, NamesWhatKeepsItFromBeingRead) {
  if (!HAVE_ZSTD || !has_program("zstd")) GTEST_SKIP() << "no zstd";
  const TempDir dir;
  EXPECT_TRUE(fails(shell("echo a | zstd --long=30 >a.zst; externalMergeSort.exe sort a.zst", dir),
                    2, "zstd -dc --long=31"));
}

TEST(Zstd, SkipsSkippableFrames) {
  if (!HAVE_ZSTD || !has_program("zstd")) GTEST_SKIP() << "no zstd";
  const std::string skippable("P*M\x18\2\0\0\0xy", 10);
  const std::string frame = run({"zstd"}, "a\n").out;
  const std::string bytes = skippable + frame + skippable + frame + skippable;
  EXPECT_EQ(decompress(bytes, 1), "a\na\n");
  EXPECT_EQ(decompress(skippable), "");
  EXPECT_EQ(decompress(bytes.substr(0, bytes.size() - 1)), "refused");
  for (char first = 'P'; first <= '_'; ++first) {
    EXPECT_EQ(decompress(first + skippable.substr(1) + frame, 1), "a\n") << first;
  }
}

TEST(Zstd, TextMayStartLikeASkippableFrame) {
  for (const std::string text : {"Q*M\x18 is text\n", "P*M\x18\ta\t\tb\n", "_*M\x18\n", "Q*M\n"}) {
    EXPECT_EQ(decompress(text), text);
  }
}

class Bgzf : public testing::Test {
 protected:
  void SetUp() override {
    if (!HAVE_ZLIB) GTEST_SKIP() << "no zlib";
  }

  static std::string compress(std::string_view text, std::size_t threads = 1) {
    return compress_as(Compression::kBgzf, text, true, threads);
  }

  /// Where each member ends, as its header says.
  static std::vector<std::size_t> member_ends(std::string_view bytes) {
    std::vector<std::size_t> ends;
    for (std::size_t at = 0; at < bytes.size(); ends.push_back(at)) {
      EXPECT_TRUE(common::starts_as_bgzf(bytes.substr(at))) << at;
      at += common::load<std::uint16_t>(&bytes[at + 16]) + 1U;
    }
    return ends;
  }
};

TEST_F(Bgzf, MembersHoldEvenTextThatDoesNotCompress) {
  common::Random random(1);
  std::string noise;
  while (noise.size() < 600'000) noise += static_cast<char>(random.next());
  for (const std::string& text : {noise, noise.substr(0, 0xFF00), std::string()}) {
    const std::string bytes = compress(text);
    EXPECT_EQ(member_ends(bytes).back(), bytes.size());
    EXPECT_TRUE(bytes.ends_with(common::kBgzfEndMarker));
    EXPECT_TRUE(compress(text, 3) == bytes);
    EXPECT_TRUE(run({"gzip", "-dc"}, bytes) == Outcome{.out = text});
    if (has_program("bgzip")) {
      EXPECT_TRUE(run({"bgzip", "-dc"}, bytes) == Outcome{.out = text});
    }
  }
}

TEST_F(Bgzf, ACutBetweenMembersGetsANote) {
  const std::string note = "text: the BGZF data has no end marker, so it may be cut short";
  const std::string text = digits(150'000);
  const std::string bytes = compress(text);
  const std::vector<std::size_t> ends = member_ends(bytes);
  ASSERT_EQ(ends.size(), 4U);
  for (std::size_t members = 1; members < ends.size(); ++members) {
    const std::string cut = bytes.substr(0, ends[members - 1]);
    const std::string expected = text.substr(0, members * 0xFF00) + note;
    EXPECT_TRUE(decompress(cut, 7) == expected) << members;
    EXPECT_TRUE(decompress(cut + std::string(100, '\0')) == expected) << members;
    EXPECT_TRUE(decompress(bytes + cut) == text + expected) << members;
    EXPECT_EQ(decompress(bytes.substr(0, cut.size() + 20)), "refused");
  }
  EXPECT_TRUE(decompress(bytes + bytes, 7) == text + text);
  EXPECT_TRUE(decompress(bytes + run({"gzip"}, "a\n").out) == text + "a\n");
}

/// The text, and a + if other bytes follow it; or else the error. zlib alone must agree with ISA-L.
std::string gunzip(const std::string& bytes, std::size_t step) {
  std::array<std::string, 2> texts;
  for (const bool is_fast : {false, true}) {
    std::string& text = texts[is_fast];
    try {
      common::Codec codec = common::codec_of(Compression::kGzip);
      if (!is_fast) codec.make_decoder = common::make_zlib_decoder;
      common::Decompressor source(source_of(bytes, step), codec,
                                  [&](common::Ending) { text += '+'; });
      read_into(text, source, step);
    } catch (const common::InputError& error) {
      text = error.what();
    }
  }
  EXPECT_TRUE(texts[0] == texts[1]) << texts[0].substr(0, 40) << " | " << texts[1].substr(0, 40);
  return texts[0];
}

TEST(Gzip, BlocksOfAnyKindAndLengthMakeOneMember) {
  if (!HAVE_ZLIB) GTEST_SKIP() << "no zlib";
  common::Random random(1);
  std::string mixed = digits(150'000);
  while (mixed.size() < 270'000) mixed += static_cast<char>(random.next());
  Words texts = {mixed, mixed.substr(100'000) + long_runs(200'000)};
  for (std::size_t size = 0; size < 400; size += 7) texts.push_back(mixed.substr(0, size));
  for (const std::string& text : texts) {
    const std::string bytes = compress_as(Compression::kGzip, text, true, 1);
    std::string read(text.size() + 1, '?');
    std::string_view input = bytes;
    std::span<char> output = read;
    EXPECT_TRUE(common::make_zlib_decoder()->decode(input, output) && input.empty() &&
                read == text + '?')
        << text.size();
  }
}

TEST(Gunzip, ReadsEveryKindOfHeaderAndBlockInAnySteps) {
  if (!HAVE_ZLIB) GTEST_SKIP() << "no zlib";
  using namespace std::string_literals;
  // With extra bytes, a name, a comment and a checksum of its own.
  const std::string header = "\x1F\x8B\x08\x1E\0\0\0\0\0\x03\x02\0xyname\0note\0\x40\xFD"s;
  const std::string stored =
      "\x1F\x8B\x08\0\0\0\0\0\0\x03\x01\x01\0\xFE\xFF"
      "a\x43\xBE\xB7\xE8\x01\0\0\0"s;
  const std::string text = digits(3000);
  const std::string bytes = header + run({"gzip", "-n"}, text).out.substr(10) + stored + "\0\0"s +
                            run({"gzip"}, "b").out + "\x1F?";
  for (const std::size_t step : {1U, 2U, 3U, 5U, 7U, 8U, 9U, 333U, 9999U}) {
    EXPECT_TRUE(gunzip(bytes, step) == text + "ab+") << step;
  }
  // The method, an unknown flag, the comment, the checksum of the text, and its size.
  for (const std::size_t at : {std::size_t{2}, std::size_t{3}, header.size() - 4,
                               bytes.find(stored) - 8, bytes.find(stored) - 1}) {
    std::string damaged = bytes;
    damaged[at] ^= 0x40;
    EXPECT_EQ(gunzip(damaged, 1), "text: the gzip data is damaged") << at;
    EXPECT_EQ(gunzip(damaged, 9999), "text: the gzip data is damaged") << at;
  }
}

TEST(Gunzip, AheadGivesTheSameTextNotesAndErrors) {
  if (!HAVE_ZLIB) GTEST_SKIP() << "no zlib";
  const std::string text = long_runs(3 << 20);
  const std::string bytes = run({"gzip", "-1"}, text).out;
  const auto read = [](const std::string& compressed, bool ahead) {
    MemoryFileSystem files(MemoryFileSystem::Contents{{"f", compressed}});
    std::string seen;
    common::TextDecoder decoder(
        files.open_input("f"),
        {.note = [&](const std::string& note) { seen += note; }, .decompresses_ahead = ahead});
    try {
      read_into(seen, decoder, 100'000);
    } catch (const common::InputError& error) {
      seen += error.what();
    }
    return seen;
  };
  EXPECT_TRUE(read(bytes + "?", true) ==
              text + "f: ignoring the bytes after the end of the gzip data");
  const std::string half = bytes.substr(0, bytes.size() / 2);
  const std::string seen = read(half, true);
  EXPECT_TRUE(seen.ends_with("f: the gzip data is cut short") && seen == read(half, false));
}

TEST(Gunzip, AnAbandonedReaderWaitsForNothing) {
  const std::string text = long_runs(3 << 20);
  std::string start(1 << 19, '\0');
  common::read_ahead(source_of(text, 1000), [] { ADD_FAILURE(); })->read_fully(start);
  EXPECT_TRUE(text.starts_with(start));

  if (!HAVE_ZLIB) return;
  // The pipe stays open, and the disorder lies beyond where a thread would start.
  const Outcome outcome = shell(
      "mkfifo p.gz; exec 3<>p.gz; (yes b | head -n 200000; yes a | head -n 100000) | gzip >&3;"
      "externalMergeSort.exe sort -c --parallel 2 p.gz",
      TempDir());
  EXPECT_EQ(outcome.err, "sort: p.gz:200001: disorder: a\n");
}

}  // namespace
}  // namespace test
