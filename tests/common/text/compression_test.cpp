#include <gtest/gtest.h>

#include "common/Error.hpp"
#include "common/keys/Random.hpp"
#include "common/text/TextDecoder.hpp"
#include "tests/support/MemoryFileSystem.hpp"
#include "tests/support/StringSource.hpp"

namespace test {
namespace {

using common::Compression;

class Packed : public testing::TestWithParam<Compression> {
 protected:
  void SetUp() override {
    const bool is_gzip = GetParam() == Compression::kGzip;
    const std::array has_library = {HAVE_LIBARCHIVE, HAVE_ZLIB};
    if (has_library[is_gzip]) return;
    try {
      pack("");
      FAIL() << "there is no library to do that";
    } catch (const common::Error& error) {
      ASSERT_TRUE(contains(error.what(), is_gzip ? "zlib1g-dev" : "libarchive-dev"));
      GTEST_SKIP() << error.what();
    }
  }

  static std::string pack(std::string_view text, bool finish = true) {
    MemoryFileSystem files;
    const auto file = files.open("packed", common::OpenMode::kCreateNew);
    {
      const auto packer = common::make_packer(*file, GetParam());
      packer->write(text.substr(0, text.size() / 3));
      packer->write(text.substr(text.size() / 3));
      if (finish) packer->finish();
    }
    return files.contents().at("packed");
  }

  /// The text and any note, or else "refused".
  static std::string unpack(const std::string& bytes, std::size_t step = 1 << 20) {
    std::string notes;
    std::string text(1 << 18, '\0');
    try {
      common::TextDecoder decoder(source_of(bytes, step),
                                  {.note = [&](const std::string& note) { notes += note; }});
      text.resize(decoder.read_fully(text));
    } catch (const common::InputError&) {
      return "refused";
    }
    return text + notes;
  }

  static std::string digits(std::size_t bytes) {
    common::Random random(1);
    std::string text;
    while (text.size() < bytes) text += std::to_string(random.below(1'000'000)) + '\n';
    return text;
  }
};

TEST_P(Packed, AgreesWithTheUsualTool) {
  const std::string tool = common::name_of(GetParam());
  if (!has_program(tool)) GTEST_SKIP() << "no " << tool;
  for (const std::string& text : {digits(200'000), std::string()}) {
    EXPECT_TRUE(run({tool, "-dc"}, pack(text)) == Outcome{.out = text});
    EXPECT_TRUE(unpack(run({tool, "-1c"}, text).out, 1000) == text);
  }
}

TEST_P(Packed, EveryMemberIsRead) {
  for (const std::size_t step : {1U, 1U << 20}) {
    EXPECT_EQ(unpack(pack("") + pack("a\n") + pack("") + pack("b\n"), step), "a\nb\n");
  }
}

TEST_P(Packed, NoCutGoesUnnoticed) {
  const std::string first = pack("a\n");
  const std::string both = first + pack(digits(60));
  constexpr std::size_t kLongestSignature = 10;
  for (std::size_t size = kLongestSignature; size < both.size(); ++size) {
    EXPECT_EQ(unpack(both.substr(0, size)), size == first.size() ? "a\n" : "refused") << size;
  }
}

TEST_P(Packed, DamageIsRefused) {
  std::string bytes = pack(digits(5000));
  // zstd frames need have no checksum, so the damage is to the first block's header.
  bytes.replace(GetParam() == Compression::kZstd ? 6 : bytes.size() / 2, 4, "\xFF\xFF\xFF\xFF");
  EXPECT_EQ(unpack(bytes), "refused");
  EXPECT_EQ(unpack(pack("a\n") + "other bytes, and many"),
            GetParam() == Compression::kGzip
                ? "a\ntext: ignoring the bytes after the end of the gzip data"
                : "refused");
}

TEST_P(Packed, AnAbandonedStreamDoesNotLookWhole) { EXPECT_NE(unpack(pack("a\n", false)), "a\n"); }

INSTANTIATE_TEST_SUITE_P(All, Packed,
                         testing::Values(Compression::kGzip, Compression::kZstd, Compression::kXz,
                                         Compression::kBzip2),
                         [](const auto& test) { return common::name_of(test.param); });

}  // namespace
}  // namespace test
