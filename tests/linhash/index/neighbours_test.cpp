// Indexes and relations that others rename or crash on, and places where they can only be read.

#include <unistd.h>

#include <cerrno>

#include "linhash/commands/IndexCommand.hpp"
#include "linhash/commands/MalhCommand.hpp"
#include "tests/linhash/index/Schemes.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/FaultyFileSystem.hpp"
#include "tests/support/Terminal.hpp"

namespace test {
namespace {

/// Runs `waiter` while `locked` is locked, and the script `meanwhile` once it waits for that.
void run_while_waiting(const TempDir& dir, const std::string& locked, const std::string& waiter,
                       const std::string& meanwhile) {
  auto held = common::posix_file_system().open(dir.path(locked), common::OpenMode::kRead);
  held->lock(common::LockMode::kExclusive, /*wait=*/true);
  Terminal terminal({"bash", "-c", "cd '" + dir.path() + "' && " + waiter});
  ASSERT_TRUE(terminal.shows("Note: waiting for another command"));
  ASSERT_EQ(shell(meanwhile, dir), prints(""));
  held.reset();
  EXPECT_EQ(terminal.wait(), 0) << waiter;
}

TEST(Neighbours, AWaiterUsesTheIndexThatHasTheNameNow) {
  for (const char* swap : {"mv d/a old; mv e/a d/a", "ln d/a old; mv e/a d/a",
                           "mv d/a old; ln -s ../e/a d/a", "mv d x; mv e d; ln x/a old"}) {
    for (const char* verb : {"insert d/a k v", "scan d/a > seen", "drop d/a"}) {
      SCOPED_TRACE(std::string(verb) + " during " + swap);
      const TempDir dir;
      shell(R"sh(mkdir d e; I='linhash.exe index'; $I create d/a; $I create e/a --scheme static
                 $I insert e/a new 1)sh",
            dir);
      const std::string before = dir.read("d/a");
      run_while_waiting(dir, "d/a", std::string("linhash.exe index ") + verb, swap);
      EXPECT_TRUE(dir.read("old") == before);
      const Outcome left = shell("test -e d/a && linhash.exe index scan d/a | sort; cat seen", dir);
      EXPECT_EQ(left.out, verb[0] == 'i'   ? "k\tv\nnew\t1\n"
                          : verb[0] == 's' ? "new\t1\nnew\t1\n"
                                           : "");
    }
  }
}

TEST(Neighbours, AWaiterUsesTheRelationThatHasTheNameNow) {
  const TempDir dir;
  shell("for name in R N; do linhash.exe malh create $name 2 1 ''; done", dir);
  run_while_waiting(dir, "R.info", "echo 1,a | linhash.exe malh insert -q R",
                    "for end in info data ovflow; do mv R.$end O.$end; mv N.$end R.$end; done");
  EXPECT_EQ(shell("for name in R O; do echo $name; linhash.exe malh select $name '?,?'; done", dir),
            prints("R\n1,a\nO\n"));
}

TEST(Neighbours, AKeyTooLongForTheOldIndexIsFoundInTheNew) {
  EXPECT_EQ(shell(R"sh(
      I='linhash.exe index'; key=$(printf %0200d 1)
      $I create a --page-size 512; $I create new; $I insert new $key v
      # More than a pipe holds, so that `get` has looked at the old index before the rename.
      { yes '' | head -n 300000; mv new a; echo $key; } | $I get a | cut -f 2)sh",
                  TempDir()),
            prints("v\n"));
}

TEST(Neighbours, ANameWithoutRoomForTheJournalIsOnlyRead) {
  const TempDir dir;
  const auto script = [&](const std::string& text) {
    return shell("I='linhash.exe index'; M='linhash.exe malh'; n=$(printf %0248d 0); " + text, dir);
  };
  EXPECT_EQ(script("$I create x; $I insert x a b; mv x ${n}00; $I get ${n}00 a; $I check ${n}00"),
            prints("a\tb\nok\n"));
  EXPECT_EQ(script(R"sh($M create R 2 1 '' > /dev/null; echo 1,a | $M insert -q R
                        for end in info data ovflow; do mv R.$end $n.$end; done
                        $M select $n '?,?')sh"),
            prints("1,a\n"));
  const std::string cause = "its journal's name would be too long";
  EXPECT_TRUE(fails(script("$I insert ${n}00 c d"), 2, cause));
  EXPECT_TRUE(fails(script("$I create ${n}01"), 2, cause));
  EXPECT_TRUE(fails(script("echo 2,b | $M insert -q $n"), 1, cause));
  EXPECT_EQ(script("$I scan ${n}00; $I drop ${n}00; ls | lines"), prints("a\tb\n3\n"));
}

TEST(Neighbours, WithoutLocksAStoreIsOnlyRead) {
  using linhash::index::kIndexCommand;
  using linhash::malh::kMalhCommand;
  MemoryFileSystem files;
  files.run(kIndexCommand, {"create", "f"});
  files.run(kIndexCommand, {"insert", "f", "k", "v"});
  files.run(kMalhCommand, {"create", "R", "2", "1", ""});
  files.run(kMalhCommand, {"insert", "R"}, "1,a\n");
  const MemoryFileSystem::Contents before = files.contents();
  for (const int error : {ENOLCK, ENOSYS, EOPNOTSUPP}) {
    FaultyFileSystem lockless(files);
    lockless.refuse_locks(error);
    const Outcome got = lockless.run(kIndexCommand, {"get", "f", "k"});
    EXPECT_EQ(got, (Outcome{0, "k\tv\n", got.err}));
    EXPECT_TRUE(got.err.starts_with("Note: cannot lock f: ") && split(got.err).size() == 1) << got;
    EXPECT_EQ(lockless.run(kMalhCommand, {"select", "R", "?,?"}).out, "1,a\n");

    for (const char* verb : {"insert f a b", "remove f k", "compact f", "drop f", "create g"}) {
      const Outcome outcome = lockless.run(kIndexCommand, words_of(verb));
      EXPECT_TRUE(outcome.status == 2 && contains(outcome.err, "Error: cannot lock ")) << outcome;
    }
    EXPECT_EQ(lockless.run(kMalhCommand, {"insert", "R"}, "2,b\n").status, 1);
    EXPECT_TRUE(files.contents() == before);
  }
}

TEST(Neighbours, AnotherUsersCrashInAStickyDirectoryDoesNotStopReaders) {
  if (geteuid() != 0) GTEST_SKIP() << "needs root, to act as another user";
  using linhash::index::kIndexCommand;
  MemoryFileSystem files;
  files.run(kIndexCommand, {"create", "f"});
  files.run(kIndexCommand, {"insert", "f"}, entry_lines(0, 50));
  const std::string before = files.contents().at("f");
  MemoryFileSystem::Contents wreck;
  files.before_change = [&] {
    if (wreck.empty() && files.contents()["f"].size() > before.size()) wreck = files.contents();
  };
  files.run(kIndexCommand, {"insert", "f", "--cache", "0"}, entry_lines(50, 5000));

  const TempDir dir;
  const auto as_neighbour = [&](const Words& arguments, const std::string& input = "") {
    FaultyFileSystem real;
    EXPECT_EQ(seteuid(1), 0);
    Outcome outcome = real.run(kIndexCommand, arguments, input);
    EXPECT_EQ(seteuid(0), 0);
    return outcome;
  };
  const std::string path = dir.write("f", wreck.at("f"));
  dir.write("f.journal", wreck.at("f.journal"));
  shell("chmod 1777 .; chmod 644 f f.journal", dir);
  EXPECT_TRUE(fails(as_neighbour({"get", path, "key1"}), 2, "has to be recovered"));

  shell("chmod 666 f f.journal", dir);
  // Enough keys for several threads, each of which opens the index.
  std::string keys;
  std::string answers;
  for (int i = 0; i < 100'000; ++i) {
    keys += "key1\n";
    answers += "key1\tv\n";
  }
  EXPECT_TRUE(as_neighbour({"get", path}, keys) == prints(answers));
  EXPECT_TRUE(fails(as_neighbour({"insert", path, "a", "b"}), 2, "that its owner has to remove"));
  EXPECT_TRUE(dir.read("f") == before);

  // The same for one who may only read, with the journal as an earlier release leaves it.
  dir.write("f.journal", wreck.at("f.journal"));
  for (const std::string mode : {"644", "600"}) {
    shell("chmod 644 f; chmod " + mode + " f.journal", dir);
    EXPECT_EQ(as_neighbour({"get", path, "key1"}), prints("key1\tv\n"));
  }
  EXPECT_EQ(shell("linhash.exe index insert f a b; ls", dir), prints("f\n"));
}

}  // namespace
}  // namespace test
