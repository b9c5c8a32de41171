#include "tests/support/Transactions.hpp"

#include <gtest/gtest.h>

#include "tests/support/Assertions.hpp"
#include "tests/support/FaultyFileSystem.hpp"

namespace test {
namespace {

using Contents = MemoryFileSystem::Contents;

Contents undisturbed(const Transaction& transaction) {
  MemoryFileSystem files(transaction.before);
  const Outcome outcome = files.run(transaction.command, transaction.arguments, transaction.input);
  EXPECT_EQ(outcome.err, "");
  EXPECT_TRUE(files.contents() != transaction.before);
  return files.contents();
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
  const Contents after = undisturbed(transaction);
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
  const Contents after = undisturbed(transaction);
  common::Random random(1);
  std::uint64_t change = 0;
  std::uint64_t undone = 0;
  const auto is_whole = [&](const Contents& contents) {
    return contents == transaction.before || contents == after;
  };
  const auto recover_from = [&](const Contents& wreck, bool crash_again) {
    MemoryFileSystem files(wreck);
    if (crash_again) {
      files.before_change = [&] {
        MemoryFileSystem second(files.after_power_loss(random));
        EXPECT_TRUE(is_whole(recovered(second, transaction)))
            << "in recovery from change " << change;
      };
    }
    const Contents contents = recovered(files, transaction);
    EXPECT_TRUE(is_whole(contents)) << "before change " << change;
    undone += contents == transaction.before && wreck != contents;
  };

  MemoryFileSystem files(transaction.before);
  files.before_change = [&] {
    if (testing::Test::HasFailure()) return;
    ++change;
    recover_from(files.contents(), change < 16 || change % 8 == 0);
    for (int cut = 0; cut < 4; ++cut) recover_from(files.after_power_loss(random), false);
  };
  files.run(transaction.command, transaction.arguments, transaction.input);
  EXPECT_GT(undone, 10U);

  for (int cut = 0; cut < 20; ++cut) {
    MemoryFileSystem rebooted(files.after_power_loss(random));
    EXPECT_TRUE(recovered(rebooted, transaction) == after) << "after the command";
  }
}

}  // namespace test
