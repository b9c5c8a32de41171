#pragma once

#include <gtest/gtest.h>

#include "tests/support/Assertions.hpp"

namespace test {

/// Runs scripts in one folder. In them, `S` is our sort and `p` is printf.
class SortScript : public testing::Test {
 protected:
  Outcome script(const std::string& text) const {
    return shell(R"(S() { externalMergeSort.exe sort "$@"; }; p() { printf -- "$@"; }; )" + text,
                 dir_);
  }

  /// Sorts `table`, as the file `t`.
  Outcome sort(const std::string& options, std::string_view table) const {
    dir_.write("t", table);
    return run(Words{"externalMergeSort.exe", "sort", "t"} + words_of(options), "", dir_.path());
  }

  TempDir dir_;
};

}  // namespace test
