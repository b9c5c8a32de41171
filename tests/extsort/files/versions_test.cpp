// Orders on which the versions of GNU sort, or the machines it runs on, differ.

#include <limits>

#include "common/keys/Random.hpp"
#include "tests/extsort/files/AgainstGnu.hpp"

namespace test {
namespace {

/// Expects that `lines` are in strictly ascending order under `option`.
void expect_order(const std::string& option, const Words& lines) {
  std::string up;
  std::string down;
  for (const std::string& line : lines) {
    up += line + '\n';
    down.insert(0, line + '\n');
  }
  EXPECT_EQ(run(kSort + Words{"-s", option}, down), prints(up));
}

TEST(SortOrders, VersionsAreThoseOfCoreutils92AndLater) {
  expect_order("-V",
               {"",     ".",   "..",   ".~",   ".0",   ".9",      ".A",    ".Z",   ".a~", ".a",
                ".a.b", ".b~", ".b",   ".zz~", ".zz",  ".zz.~1~", ".zz.0", "0",    "9",   "A",
                "a~",   "a",   "a.b~", "a.b",  "a.bc", "a+",      "a.",    "a..a", "a.+"});
  expect_order("-V",
               {"a01.b", "a1.c", "a001.d", "a2", std::string("a2\0a", 4), std::string("a2\0b", 4)});
  EXPECT_EQ(run(kSort + Words{"-Vu"}, "v01\nv1\nv\nv0\n"), prints("v\nv01\n"));
}

TEST(SortOrders, SizesGoUpToQuetta) {
  expect_order(
      "-h", {"-1Q", "-2R", "-3Y", "9", "8k", "7M", "6G", "5T", "4P", "3E", "3Z", "3Y", "2R", "1Q"});
}

TEST(SortOrders, GeneralNumbersHaveAllThePrecisionOfThisMachine) {
  expect_order("-g",
               {"x", "nan", "-nan", "-inf", "-1e300", "-1e-300", "0", "1e-300", "1e300", "inf"});
  // 1 + 2^-bit, from the last bit of a long double to the first.
  Words numbers = {"1"};
  for (std::size_t bit = std::numeric_limits<long double>::digits - 1; bit > 0; --bit) {
    numbers.push_back("0x1." + std::string((bit - 1) / 4, '0') + "8421"[(bit - 1) % 4]);
  }
  expect_order("-g", numbers);
}

// Zeros in front do not change a number, but leave it to strtold.
TEST(SortOrders, ShortGeneralNumbersEqualTheirLongSpellings) {
  common::Random random(1);
  std::string both;
  std::string short_ones;
  for (int line = 0; line < 5000; ++line) {
    std::string number = std::to_string(random.next() >> random.below(64));
    if (random.below(4) > 0) number.insert(random.below(number.size() + 1), ".");
    const Words ends = {"",
                        "e",
                        "e+",
                        "e-x",
                        "E+-1",
                        "e0005",
                        " 1",
                        ".5",
                        "e" + std::to_string(random.below(32)),
                        "E-" + std::to_string(random.below(32))};
    number += ends[random.below(ends.size())];
    const std::string sign = random.below(2) == 0 ? "-" : "";
    short_ones.append(sign).append(number) += '\n';
    both.append(sign).append(number).append("\n").append(sign).append(20, '0').append(number) +=
        '\n';
  }
  EXPECT_TRUE(run(kSort + Words{"-gu"}, both) == run(kSort + Words{"-gu"}, short_ones));
  expect_order("-g", {"-0x10", "-15", "0xg", "1e-300", "15", "0X10", "1e300"});
}

TEST_F(AgainstGnu, SortsFileNamesWithSuffixesAsVersions) {
  const Words stems = {"a", "a1", "a-1.2", "a-1.12", "a1~rc1", "B_3", "7"};
  const Words suffixes = {"", ".tar", ".gz", ".7z", ".b2", ".~1~", ".x-y", "~"};
  std::string names;
  for (const std::string& stem : stems) {
    for (const std::string& first : suffixes) {
      for (const std::string& second : suffixes)
        names.append(stem).append(first).append(second) += '\n';
    }
  }
  expect_same({"-V", dir_.write("names", names)}, {});
}

}  // namespace
}  // namespace test
