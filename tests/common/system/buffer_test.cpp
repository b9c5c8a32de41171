#include "common/system/Buffer.hpp"

#include <gtest/gtest.h>

namespace common {
namespace {

// NOLINTBEGIN(bugprone-use-after-move, clang-analyzer-cplusplus.Move)
TEST(Buffer, IsEmptyOnceMovedFrom) {
  Buffer first;
  first.append("first");
  Buffer second(std::move(first));
  EXPECT_EQ(first.view(), "");
  first.append("again");
  second = std::move(first);
  EXPECT_EQ(first.view(), "");
  EXPECT_EQ(first.data(), nullptr);
  EXPECT_EQ(second.view(), "again");
}
// NOLINTEND(bugprone-use-after-move, clang-analyzer-cplusplus.Move)

}  // namespace
}  // namespace common
