#pragma once

#include <gtest/gtest.h>

#include <string>

#include "linhash/index/format/Header.hpp"

namespace test {

/// A test that runs once for each scheme.
class SchemeTest : public testing::TestWithParam<linhash::index::SchemeKind> {
 protected:
  static std::string scheme_name() { return std::string(name_of(GetParam())); }
};

#define INSTANTIATE_FOR_SCHEMES(suite)                                              \
  INSTANTIATE_TEST_SUITE_P(Schemes, suite,                                          \
                           testing::Values(linhash::index::SchemeKind::kStatic,     \
                                           linhash::index::SchemeKind::kExtendible, \
                                           linhash::index::SchemeKind::kLinear),    \
                           [](const auto& test) { return std::string(name_of(test.param)); })

/// Lines KEY<TAB>VALUE for the keys from `first` up to `end`. Every hundredth value is long.
inline std::string entry_lines(int first, int end, char filler = 'v') {
  std::string lines;
  for (int key = first; key < end; ++key) {
    const auto size = static_cast<std::size_t>(key % 100 == 7 ? 1500 : key % 30);
    lines.append("key").append(std::to_string(key)).append("\t").append(size, filler) += '\n';
  }
  return lines;
}

}  // namespace test
