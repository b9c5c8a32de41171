#include "tests/support/Transactions.hpp"

#include <gtest/gtest.h>

#include "tests/support/Assertions.hpp"
#include "tests/support/FaultyFileSystem.hpp"

namespace test {
namespace {

using Contents = MemoryFileSystem::Contents;

struct UndisturbedRun {
  Contents after;
  std::uint64_t changes;
};

UndisturbedRun undisturbed(const Transaction& transaction) {
  MemoryFileSystem files(transaction.before);
  std::uint64_t changes = 0;
  files.before_change = [&] { ++changes; };
  const Outcome outcome = files.run(transaction.command, transaction.arguments, transaction.input);
  EXPECT_EQ(outcome.err, "");
  EXPECT_TRUE(files.contents() != transaction.before);
  return {files.contents(), changes};
}

Contents recovered(MemoryFileSystem& files, const Transaction& transaction) {
  files.run(transaction.command, transaction.reader);
  Contents contents = files.contents();
  // An interrupted creation may leave a journal without a file, which is of no consequence.
  if (contents.size() == 1 && contents.begin()->first.ends_with(".journal")) contents.clear();
  return contents;
}

}  // namespace

void expect_no_effect_from_failures(const Transaction& transaction) {
  const Contents after = undisturbed(transaction).after;
  std::uint64_t reported = 0;
  for (std::uint64_t call = 1; !testing::Test::HasFailure(); ++call) {
    MemoryFileSystem files(transaction.before);
    FaultyFileSystem faulty(files);
    faulty.fail_call(call);
    const Outcome outcome =
        faulty.run(transaction.command, transaction.arguments, transaction.input);
    if (!faulty.has_failed()) break;
    if (contains(outcome.err, "Note: the change is stored")) {
      EXPECT_NE(outcome.status, transaction.command.error_status) << "call " << call;
      EXPECT_TRUE(recovered(files, transaction) == after) << "call " << call;
    } else {
      ++reported;
      EXPECT_TRUE(fails(outcome, transaction.command.error_status, "cannot ")) << "call " << call;
      EXPECT_TRUE(files.contents() == transaction.before) << "call " << call;
    }
  }
  EXPECT_GT(reported, 15U);
}

void expect_all_or_nothing_from_crashes(const Transaction& transaction) {
  const UndisturbedRun result = undisturbed(transaction);
  const Contents& after = result.after;
  common::Random random(1);
  std::uint64_t change = 0;
  std::uint64_t undone = 0;
  const auto is_whole = [&](const Contents& contents) {
    return contents == transaction.before || contents == after;
  };
  const auto cut_power = [&](const MemoryFileSystem& files, int times) {
    while (times-- > 0) {
      const Contents wreck = files.after_power_loss(random);
      MemoryFileSystem rebooted(wreck);
      const Contents contents = recovered(rebooted, transaction);
      EXPECT_TRUE(is_whole(contents)) << "power cut at or after change " << change;
      undone += contents == transaction.before && wreck != contents;
    }
  };

  MemoryFileSystem files(transaction.before);
  files.before_change = [&] {
    if (testing::Test::HasFailure()) return;
    ++change;
    cut_power(files, 4);
    const auto killed = files.after_kill();
    // Recoveries are cut short near the start and the commit, and now and then in between.
    const bool at_the_commit = change + 6 > result.changes;
    if (at_the_commit || change < 16 || change % 16 == 0) {
      killed->before_change = [&] { cut_power(*killed, at_the_commit ? 3 : 1); };
    }
    EXPECT_TRUE(is_whole(recovered(*killed, transaction))) << "kill before change " << change;
  };
  files.run(transaction.command, transaction.arguments, transaction.input);
  EXPECT_GT(undone, 10U);

  for (int cut = 0; cut < 20; ++cut) {
    MemoryFileSystem rebooted(files.after_power_loss(random));
    EXPECT_TRUE(recovered(rebooted, transaction) == after) << "after the command";
  }
}

}  // namespace test
