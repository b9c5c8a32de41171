#include <gtest/gtest.h>

#include <algorithm>

#include "common/Error.hpp"
#include "common/io/SpillBuffer.hpp"
#include "tests/support/Files.hpp"

namespace test {
namespace {

class SpillBuffers : public testing::Test {
 protected:
  std::string drained() {
    std::string all;
    buffer_.drain([&all](std::string_view piece) { all += piece; });
    return all;
  }
  void add_record(std::string_view record) {
    std::copy(record.begin(), record.end(), buffer_.extend(record.size()));
  }

  TempDir dir_;
  common::Workspace workspace_{.files = common::posix_file_system(),
                               .temporary_directory = dir_.path()};
  common::SpillBuffer buffer_{workspace_, {.chunk_bytes = 4, .max_record_bytes = 3}};
};

TEST_F(SpillBuffers, GiveBackTextOfAnyLengthOnce) {
  buffer_.append("abc");
  EXPECT_FALSE(buffer_.has_spilled());
  buffer_.append("defghijklm");
  EXPECT_TRUE(buffer_.has_spilled());
  EXPECT_EQ(buffer_.size(), 13U);
  EXPECT_EQ(drained(), "abcdefghijklm");
  buffer_.append("again");
  EXPECT_EQ(drained(), "again");
  EXPECT_TRUE(buffer_.empty());
}

TEST_F(SpillBuffers, KeepEachRecordInOneChunk) {
  for (const char* record : {"aaa", "bbb", "c", "ddd", "ee"}) add_record(record);
  std::vector<std::string> chunks;
  buffer_.drain_chunks(
      [&](std::span<char> chunk) { chunks.emplace_back(chunk.begin(), chunk.end()); });
  EXPECT_EQ(chunks, (std::vector<std::string>{"aaabbb", "cddd", "ee"}));
}

TEST_F(SpillBuffers, LoseNothingWhenTheyCannotSpill) {
  workspace_.temporary_directory += "/missing";
  add_record("aaa");
  add_record("bbb");
  EXPECT_THROW(add_record("c"), common::IoError);
  EXPECT_EQ(drained(), "aaabbb");
}

}  // namespace
}  // namespace test
