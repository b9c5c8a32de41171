// Failed calls, crashes, damage, and other processes.

#include "linhash/commands/IndexCommand.hpp"
#include "tests/linhash/index/Schemes.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/FaultyFileSystem.hpp"
#include "tests/support/Terminal.hpp"
#include "tests/support/Transactions.hpp"

namespace test {
namespace {

using namespace linhash::index;
using Contents = MemoryFileSystem::Contents;

constexpr std::size_t kPageBytes = 512;

class Safety : public SchemeTest {
 protected:
  static Words create() {
    return {"create", "f", "--scheme", scheme_name(), "--page-size", "512", "--buckets", "4"};
  }

  /// An index with every kind of page.
  static Contents sample() {
    MemoryFileSystem files;
    files.run(kIndexCommand, create());
    files.run(kIndexCommand, {"insert", "f"}, entry_lines(0, 400));
    EXPECT_EQ(files.run(kIndexCommand, {"remove", "f"}, entry_lines(300, 400)), prints(""));
    return files.contents();
  }

  /// With the smallest cache, so that pages are written, and written again, before the commit.
  static std::vector<Transaction> transactions() {
    const Contents start = sample();
    const Words reader = {"get", "f", "key1"};
    return {
        {kIndexCommand, {}, create(), "", reader},
        {kIndexCommand, start, {"insert", "f", "a", "b"}, "", reader},
        {kIndexCommand, start, words_of("insert f --replace --cache 0"), entry_lines(200, 650, 'w'),
         reader},
        {kIndexCommand, start, words_of("remove f --cache 0"), entry_lines(20, 310), reader},
        {kIndexCommand, start, words_of("remove f --cache 0"), entry_lines(0, 300), reader},
        {kIndexCommand, start, words_of("compact f --cache 0"), "", reader},
    };
  }

  /// Runs a script with $I for the command, once the index f exists.
  Outcome script(const std::string& text) const {
    return shell("I='linhash.exe index'; $I create f --scheme " + scheme_name() +
                     "; pairs() { seq $1 $2 | sed \"s/.*/&${tab}value of &/\"; }; " + text,
                 dir_);
  }

  TempDir dir_;
};

TEST_P(Safety, AFailureAtAnyCallHasNoEffect) {
  for (const Transaction& transaction : transactions()) {
    SCOPED_TRACE(transaction.arguments[0]);
    expect_no_effect_from_failures(transaction);
  }
}

TEST_P(Safety, ACrashAtAnyCallLeavesAllOrNothing) {
  for (const Transaction& transaction : transactions()) {
    SCOPED_TRACE(transaction.arguments[0]);
    expect_all_or_nothing_from_crashes(transaction);
  }
}

TEST_P(Safety, DropLeavesTheWholeIndexOrNothing) {
  const Contents before = sample();
  MemoryFileSystem interrupted(before);
  Contents wreck;
  interrupted.before_change = [&] {
    if (interrupted.contents()["f"].size() > before.at("f").size() && wreck.empty())
      wreck = interrupted.contents();
  };
  interrupted.run(kIndexCommand, words_of("insert f --cache 0"), entry_lines(300, 900));

  common::Random random(11);
  for (const Contents& start : {before, wreck}) {
    const auto expect_whole_or_gone = [&](const Contents& left) {
      MemoryFileSystem rebooted(left);
      rebooted.run(kIndexCommand, {"get", "f", "key1"});
      EXPECT_TRUE(rebooted.contents() == before || rebooted.contents().empty());
    };
    MemoryFileSystem files(start);
    files.before_change = [&] {
      expect_whole_or_gone(files.contents());
      for (int cut = 0; cut < 4; ++cut) expect_whole_or_gone(files.after_power_loss(random));
    };
    EXPECT_EQ(files.run(kIndexCommand, {"drop", "f"}), prints(""));
    for (int cut = 0; cut < 8; ++cut) EXPECT_TRUE(files.after_power_loss(random).empty());

    for (std::uint64_t call = 1;; ++call) {
      MemoryFileSystem intact(start);
      FaultyFileSystem faulty(intact);
      faulty.fail_call(call);
      const Outcome outcome = faulty.run(kIndexCommand, {"drop", "f"});
      if (!faulty.has_failed()) break;
      if (intact.contents().empty()) {
        EXPECT_EQ(outcome.status, 0) << "call " << call;
        EXPECT_TRUE(outcome.err.starts_with("Note: f is deleted, but: cannot ")) << outcome;
      } else {
        EXPECT_TRUE(fails(outcome, 2, "cannot ")) << "call " << call;
      }
      expect_whole_or_gone(intact.contents());
    }
  }
}

TEST_P(Safety, EveryVerbRecoversAndNoneTrustsAFileWithoutItsJournal) {
  const Contents before = sample();
  MemoryFileSystem files(before);
  Contents wreck;
  files.before_change = [&] {
    if (wreck.empty() && files.contents()["f"].size() > before.at("f").size())
      wreck = files.contents();
  };
  files.run(kIndexCommand, words_of("insert f --cache 0"), entry_lines(300, 900));

  for (const char* verb :
       {"insert", "get", "remove", "scan", "print", "stats", "check", "compact", "drop"}) {
    MemoryFileSystem wrecked(wreck);
    MemoryFileSystem untouched(before);
    EXPECT_EQ(wrecked.run(kIndexCommand, {verb, "f"}), untouched.run(kIndexCommand, {verb, "f"}));
    EXPECT_TRUE(wrecked.contents() == untouched.contents()) << verb;
  }
  wreck.erase("f.journal");
  EXPECT_TRUE(fails(MemoryFileSystem(wreck).run(kIndexCommand, {"get", "f", "key1"}), 2,
                    "needs its journal back as f.journal"));
}

TEST_P(Safety, DamageToAnyPageIsAnErrorAndNeverAWrongAnswer) {
  const std::string whole = sample().at("f");
  std::string keys;
  for (int key = 0; key < 300; ++key) keys += "key" + std::to_string(key) + '\n';
  const auto run_on = [](const std::string& file, const Words& arguments, std::string_view input) {
    MemoryFileSystem files(Contents{{"f", file}});
    Outcome outcome = files.run(kIndexCommand, arguments, input);
    EXPECT_TRUE(outcome.status != 2 || files.contents() == (Contents{{"f", file}}));
    return outcome;
  };
  const std::string all = run_on(whole, {"scan", "f"}, "").out;

  common::Random random(9);
  for (std::size_t page = 0; page < whole.size(); page += kPageBytes) {
    SCOPED_TRACE("page " + std::to_string(page / kPageBytes));
    std::vector<std::string> damaged(3, whole);
    damaged[0][page + random.below(kPageBytes)] ^= 1 << 4;
    damaged[1].replace(page, kPageBytes, kPageBytes, '\0');
    damaged[2].replace(page, kPageBytes, whole, (page + kPageBytes) % whole.size(), kPageBytes);
    damaged.push_back(whole.substr(0, page));
    damaged.push_back(whole.substr(0, page + 50));
    for (const std::string& file : damaged) {
      EXPECT_TRUE(fails(run_on(file, {"check", "f"}, ""), 1, "f "));
      const Outcome got = run_on(file, {"get", "f"}, keys);
      EXPECT_TRUE(got == prints(entry_lines(0, 300)) || fails(got, 2, "f ")) << got;
      const Outcome scanned = run_on(file, {"scan", "f"}, "");
      EXPECT_TRUE(scanned == prints(all) ||
                  (fails(scanned, 2, "f ") && all.starts_with(scanned.out)));
      EXPECT_NE(run_on(file, {"insert", "f", "--replace"}, entry_lines(0, 400)).status, 1);
    }
  }
}

TEST_P(Safety, NonsenseBehindAValidChecksumIsCaughtByCheckAndCrashesNothing) {
  const std::string whole = sample().at("f");
  common::Random random(10);
  const std::string lines = entry_lines(0, 350);
  constexpr int kRounds = 150;
  int caught = 0;
  for (int round = 0; round < kRounds; ++round) {
    // A change among the first bytes of a page, where its counts, links and slots are.
    std::string file = whole;
    const auto id =
        static_cast<PageId>(round % 8 == 0 ? 0 : random.below(file.size() / kPageBytes));
    const std::span page(&file[id * kPageBytes], kPageBytes);
    page[id == 0 ? 24 + 4 * random.below(12) : random.below(24)] =
        static_cast<char>(random.below(40));
    write_checksum(page, id);

    const Contents contents = {{"f", file}};
    const bool passes = MemoryFileSystem(contents).run(kIndexCommand, {"check", "f"}).status == 0;
    caught += !passes;
    for (const char* verb : {"scan", "stats", "print", "insert", "remove", "compact"}) {
      MemoryFileSystem files(contents);
      const Outcome outcome = files.run(kIndexCommand, {verb, "f", "--cache", "1M"}, lines);
      EXPECT_TRUE(outcome.status < 2 || (!passes && fails(outcome, 2, "f is ")))
          << verb << ", round " << round << ": " << outcome.err;
      if (passes) {
        EXPECT_EQ(files.run(kIndexCommand, {"check", "f"}), prints("ok\n")) << verb << round;
      }
    }
  }
  // The others hit a byte that means nothing, or leave it as it was.
  EXPECT_GT(caught, kRounds / 2);
}

TEST_P(Safety, SurvivesKillAndAFullDisk) {
  // The kill comes once the file has begun to change.
  EXPECT_EQ(script(R"sh(
      pairs 1 3000 | $I insert f; cp f before; pairs 3001 200000 > more
      chmod 600 f; ln -s f link; $I insert link --cache 64K < more &
      while cmp -s f before; do :; done
      kill -9 $!; wait $! 2>/dev/null
      ls -l f.journal | cut -c 1-10; $I check f; cmp f before
      (ulimit -f 1000; $I insert f < more 2>&1); echo $?; cmp f before; $I drop link; ls)sh"),
            prints("-rw-------\nok\nError: cannot write f: File too large\n2\nbefore\nmore\n"));
}

TEST_P(Safety, WritersAtOnceAllLand) {
  EXPECT_EQ(script(R"sh(
      for w in 0 1 2 3; do pairs ${w}0001 ${w}5000 | $I insert f 2>/dev/null & done; wait
      $I stats f | grep entries; $I check f)sh"),
            prints("entries: 20000\nok\n"));
}

TEST_P(Safety, PipelinesOnOneIndexDoNotDeadlock) {
  Outcome outcome = script(R"sh(
      pairs 1 60000 | $I insert f
      $I scan f | grep '0$' | $I remove f; $I stats f | grep entries
      ($I insert f new 1; echo new) | $I get f 2>/dev/null
      $I scan f | cut -f1 | $I get f | $I insert f --replace; $I stats f | grep entries)sh");
  // Whether a command has to wait for the one before it is a matter of timing.
  const std::string note = "Note: waiting for another command to finish with f\n";
  while (outcome.err.starts_with(note)) outcome.err.erase(0, note.size());
  EXPECT_EQ(outcome, prints("entries: 54000\nnew\t1\nentries: 54001\n"));
}

INSTANTIATE_FOR_SCHEMES(Safety);

TEST(IndexHeader, FarTooManyBucketsForTheEntriesAreRefused) {
  auto header = linhash::index::Header::empty({});
  header.buckets = 2'000'000'000;
  MemoryFileSystem files(MemoryFileSystem::Contents{{"f", header.to_page()}});
  EXPECT_TRUE(fails(files.run(kIndexCommand, {"remove", "f", "k"}), 2, "impossible counts"));
}

TEST(IndexHeader, FarTooManySlotsForThePagesAreRefused) {
  for (const SchemeKind scheme : {SchemeKind::kStatic, SchemeKind::kExtendible}) {
    auto header = linhash::index::Header::empty({.scheme = scheme});
    header.doublings = 30;
    header.buckets = 1 << 30;
    MemoryFileSystem files(Contents{{"f", header.to_page()}});
    EXPECT_TRUE(fails(files.run(kIndexCommand, {"print", "f"}), 2, "impossible counts"));
  }
}

TEST(IndexHeader, AnEmptiedIndexGivesUpAllItsBucketsAtOnce) {
  auto header = linhash::index::Header::empty({.min_load = 0});
  header.buckets = 2'000'000'000;
  MemoryFileSystem files(Contents{{"f", header.to_page()}});
  EXPECT_EQ(files.run(kIndexCommand, {"insert", "f", "k", "v"}), prints(""));
  EXPECT_EQ(files.run(kIndexCommand, {"remove", "f", "k"}), prints(""));
  EXPECT_TRUE(contains(files.run(kIndexCommand, {"stats", "f"}).out, "\nbuckets: 1\n"));
}

TEST(Locks, AReaderWhoseOutputIsStuckLetsAWriterIn) {
  EXPECT_EQ(shell(R"sh(
      I='linhash.exe index'; $I create f; seq 300000 | sed "s/.*/&${tab}value of &/" | $I insert f
      $I scan f > all
      $I scan f | { read -r line; echo "$line"; $I remove f 7 2>/dev/null; cat; } | cmp - all
      $I get f 7; echo $?)sh",
                  TempDir()),
            prints("1\n"));
}

TEST(Locks, AWaiterSaysSoAndNoticesThatTheFileHasGone) {
  const TempDir dir;
  shell("linhash.exe index create f; linhash.exe index create g", dir);
  auto held = common::posix_file_system().open(dir.path("f"), common::OpenMode::kRead);
  held->lock(common::LockMode::kShared, /*wait=*/true);
  EXPECT_EQ(shell("linhash.exe index get f k", dir), Outcome{.status = 1});
  Terminal waiter({"linhash.exe", "index", "insert", dir.path("f"), "k", "v"});
  ASSERT_TRUE(waiter.shows("Note: waiting for another command to finish with " + dir.path("f")));
  shell("mv g f", dir);
  held.reset();
  EXPECT_EQ(waiter.wait(), 0);
  EXPECT_EQ(shell("linhash.exe index get f k", dir), prints("k\tv\n"));
}

}  // namespace
}  // namespace test
