#pragma once

#include <gtest/gtest.h>

#include "tests/support/Assertions.hpp"
#include "tests/support/FaultyFileSystem.hpp"

namespace test {

/// Runs a command that spills and writes an -o file, failing its first I/O call, then its second,
/// and so on. Each failure must be reported, and leave the old file and nothing else.
/// Returns what the command writes when no call fails.
inline std::string fail_every_call(const common::Command& command, const Words& arguments) {
  const TempDir dir;
  const Words whole = arguments + Words{"-T", dir.path(), "-o", dir.write("out", "old")};
  FaultyFileSystem files;
  for (std::uint64_t call = 1; !testing::Test::HasFailure(); ++call) {
    files.fail_call(call);
    const Outcome outcome = files.run(command, whole);
    EXPECT_EQ(list_directory(dir.path()), Words{"out"});
    if (!files.has_failed()) {
      EXPECT_EQ(outcome, prints(""));
      EXPECT_GT(call, 50U);
      break;
    }
    EXPECT_TRUE(fails(outcome, command.error_status, "cannot ")) << "call " << call;
    EXPECT_EQ(dir.read("out"), "old") << "call " << call;
  }
  return dir.read("out");
}

}  // namespace test
