#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <string_view>

#include "tests/support/Process.hpp"

namespace test {

/// The program ended with `status` and one line of error, which has `cause` in it.
inline testing::AssertionResult fails(const Outcome& outcome, int status, std::string_view cause) {
  const bool one_line = std::count(outcome.err.begin(), outcome.err.end(), '\n') == 1;
  if (outcome.status == status && one_line && outcome.err.starts_with("Error: ") &&
      contains(outcome.err, cause)) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "wanted an error with \"" << cause << "\", got " << outcome;
}

/// Success, `out`, and silence on standard error.
inline Outcome prints(std::string out) { return {.out = std::move(out)}; }

}  // namespace test
