#pragma once

#include <string>

#include "tests/support/MemoryFileSystem.hpp"

namespace test {

/// A command that changes files as one transaction.
struct Transaction {
  common::Command command;
  MemoryFileSystem::Contents before;
  Words arguments;
  std::string input;
  Words reader;  ///< The arguments of a command that only reads, and so only recovers.
};

/// Fails the transaction's first I/O call, then its second, and so on. It must either report the
/// failure and leave the files as they were, or succeed.
void expect_no_effect_from_failures(const Transaction& transaction);

/// Cuts the power, and kills the process, before each of the transaction's changes to a file, and
/// again during some of the recoveries. The files must come back byte for byte as they were before
/// or after it; and once it has returned, as after.
void expect_all_or_nothing_from_crashes(const Transaction& transaction);

}  // namespace test
