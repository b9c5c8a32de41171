#include <gtest/gtest.h>

#include <string>

#include "common/bytes/ByteBlock.hpp"
#include "common/keys/Random.hpp"

namespace test {
namespace {

TEST(ByteBlock, AgreesWithALoopOverItsBytes) {
  common::Random random(6);
  for (int round = 0; round < 2000; ++round) {
    std::string text(random.below(80), ' ');
    for (char& c : text) c = ",\n\"a\x80\xFF"[random.below(7)];
    const common::ByteBlock block(text.data(), text.size());
    text.resize(common::ByteBlock::kSize, ' ');
    std::uint64_t wanted = 0;
    std::uint64_t high = 0;
    unsigned words = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
      wanted |= std::uint64_t{text[i] == ',' || text[i] == '\xFF'} << i;
      high |= std::uint64_t{(text[i] & 0x80) != 0} << i;
      words |= unsigned{i % 4 == 0 && text[i] == 'a' && text[i + 1] == '\x80'} << i / 4;
    }
    ASSERT_EQ(block.equal_to_any(std::array{',', '\xFF'}), wanted);
    ASSERT_EQ(block.non_ascii(), high);
    ASSERT_EQ(block.words_starting_with(0x8000 | 'a'), words);
  }
}

}  // namespace
}  // namespace test
