// A journal belongs to one file, and the journals of every release still open.

#include "linhash/commands/IndexCommand.hpp"
#include "linhash/commands/MalhCommand.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace test {
namespace {

using Stored = MemoryFileSystem::Contents;

/// An index or a relation, in which entries are told apart by a word of three letters.
struct Store {
  std::string kind;
  common::Command command;
  std::string name;
  Words create;
  Words scan;
  char separator;

  std::string entries(int first, int last, const std::string& word) const {
    std::string text;
    for (int i = first; i <= last; ++i) text += std::to_string(i) + separator + word + '\n';
    return text;
  }
  void insert(MemoryFileSystem& files, const std::string& text) const {
    EXPECT_EQ(files.run(command, {"insert", name, "--cache", "0"}, text).err, "");
  }
  Stored filled_with(const std::string& word, int count = 400) const {
    MemoryFileSystem files;
    files.run(command, create);
    insert(files, entries(1, count, word));
    return files.contents();
  }
  Outcome scanned(MemoryFileSystem& files) const { return files.run(command, scan); }
  friend std::ostream& operator<<(std::ostream& out, const Store& store) {
    return out << store.kind;
  }
};

Store index_store() {
  return {"index",       linhash::index::kIndexCommand,
          "f",           words_of("create f --page-size 512"),
          {"scan", "f"}, '\t'};
}
Store malh_store() {
  return {"malh",
          linhash::malh::kMalhCommand,
          "R",
          {"create", "R", "2", "1", ""},
          {"select", "R", "?,?"},
          ','};
}

Stored golden_wreck(const std::string& name) {
  Stored contents;
  const std::string folder = source_path("tests/golden/journal/" + name + '/');
  for (const std::string& file : list_directory(folder)) contents[file] = read_file(folder + file);
  return contents;
}

class Journals : public testing::TestWithParam<Store> {
 protected:
  /// Calls `visit` with what a kill or a power cut leaves at each step of an insert into `before_`.
  void for_each_wreck(const std::function<void(const Stored&)>& visit) {
    MemoryFileSystem files(before_);
    common::Random random(3);
    files.before_change = [&] {
      visit(files.contents());
      visit(files.after_power_loss(random));
    };
    store_.insert(files, store_.entries(401, 460, "add"));
    after_ = files.contents();
  }

  const Store& store_ = GetParam();
  const Stored before_ = store_.filled_with("old");
  const std::string journal_ = store_.kind == "index" ? "f.journal" : "R.info.journal";
  Stored after_;
};

TEST_P(Journals, AreNeverReplayedIntoOtherFiles) {
  // The first has the same counts and sizes, and the second is an older backup.
  for (const Stored& other : {store_.filled_with("NEW"), store_.filled_with("old", 300), before_}) {
    int refused = 0;
    for_each_wreck([&](const Stored& wreck) {
      if (!wreck.contains(journal_)) return;
      Stored mixed = other;
      mixed[journal_] = wreck.at(journal_);
      MemoryFileSystem files(mixed);
      const Outcome outcome = store_.scanned(files);
      refused += outcome.status != 0;
      EXPECT_TRUE(outcome.status == 0 || contains(outcome.err, "was not written for this"))
          << outcome;
      EXPECT_TRUE(files.contents() == (outcome.status == 0 ? other : mixed));
    });
    EXPECT_GT(refused, other == before_ ? 0 : 10);
  }
}

TEST_P(Journals, AreNotReplayedIfJustOneFileIsAnother) {
  const Stored other = store_.filled_with("NEW");
  const std::string replaced = store_.kind == "index" ? "f" : "R.data";
  int refused = 0;
  for_each_wreck([&](Stored wreck) {
    wreck[replaced] = other.at(replaced);
    MemoryFileSystem files(wreck);
    const bool is_refused = contains(store_.scanned(files).err, "not written for this " + replaced);
    refused += is_refused;
    EXPECT_TRUE(is_refused ? files.contents() == wreck
                           : files.contents()[replaced] == other.at(replaced));
  });
  EXPECT_GT(refused, 10);
}

TEST_P(Journals, FilesWithoutTheirsAreRefusedOrCommitted) {
  std::vector<Stored> accepted;
  int refused = 0;
  const auto try_without_journal = [&](Stored copy) {
    copy.erase(journal_);
    MemoryFileSystem files(copy);
    const Outcome outcome = store_.scanned(files);
    refused += contains(outcome.err, "needs its journal back as " + journal_);
    if (outcome.status == 0) accepted.push_back(copy);
  };
  for_each_wreck([&](const Stored& wreck) {
    try_without_journal(wreck);
    MemoryFileSystem recovering(wreck);
    recovering.before_change = [&] { try_without_journal(recovering.contents()); };
    store_.scanned(recovering);
  });
  EXPECT_GT(refused, 10);
  for (const Stored& copy : accepted) EXPECT_TRUE(copy == before_ || copy == after_);
}

TEST_P(Journals, OfEveryVersionAreRecovered) {
  for (const std::string version : {"v1-", "v2-"}) {
    for (const bool committed : {false, true}) {
      MemoryFileSystem files(
          golden_wreck(version + store_.kind + (committed ? "-committed" : "-undone")));
      const std::string added = committed ? store_.entries(41, 70, "new") : "";
      EXPECT_EQ(sorted_lines(store_.scanned(files).out),
                sorted_lines(store_.entries(1, 40, "old") + added));
      EXPECT_FALSE(files.exists(journal_));
    }
  }
}

TEST_P(Journals, OfVersion1SaveWhatTheyCannotProveToBeTheirs) {
  const Stored wreck = golden_wreck("v1-" + store_.kind + "-undone");
  MemoryFileSystem files(wreck);
  EXPECT_TRUE(contains(store_.scanned(files).err, "if they have, restore "));
  for (const auto& [name, bytes] : wreck) {
    EXPECT_TRUE(name == journal_ || files.contents()[name + ".bak"] == bytes) << name;
  }
}

TEST_P(Journals, DoNotCompleteACopyFromBeforeTheLastWrite) {
  std::vector<Stored> steps;
  MemoryFileSystem files(before_);
  files.before_change = [&] { steps.push_back(files.contents()); };
  store_.insert(files, store_.entries(401, 460, "add"));
  for (Stored copy : steps) {
    copy[journal_] = steps.back().at(journal_);
    MemoryFileSystem copied(copy);
    const bool is_refused = store_.scanned(copied).status != 0;
    EXPECT_TRUE(copied.contents() == (is_refused ? copy : files.contents()));
  }
}

TEST_P(Journals, OutliveTheCreationOfANewFileOfTheSameName) {
  Stored wreck = golden_wreck("v2-" + store_.kind + "-undone");
  MemoryFileSystem files(Stored{{journal_, wreck.at(journal_)}});
  const Outcome outcome = files.run(store_.command, store_.create);
  EXPECT_TRUE(outcome.status == 0 && outcome.err.ends_with("is now " + journal_ + ".bak\n"))
      << outcome;
  EXPECT_EQ(files.contents()[journal_ + ".bak"], wreck.at(journal_));
  EXPECT_EQ(store_.scanned(files), prints(""));
}

INSTANTIATE_TEST_SUITE_P(Stores, Journals, testing::Values(index_store(), malh_store()),
                         testing::PrintToStringParamName());

TEST(JournalOfVersion1, NeedsConsentWhereItMayBeOfAnotherIndex) {
  const Store store = index_store();
  Stored mixed = store.filled_with("NEW", 40);
  mixed["f.journal"] = golden_wreck("v1-index-undone").at("f.journal");
  MemoryFileSystem files(mixed);
  EXPECT_TRUE(fails(store.scanned(files), 2, "create an empty file f.journal.trusted"));
  EXPECT_TRUE(files.contents() == mixed);

  // A power cut has kept the pages, and lost the header.
  const Stored before = store.filled_with("old", 40);
  Stored wreck = golden_wreck("v1-index-undone");
  wreck["f"].replace(0, 512, before.at("f"), 0, 512);
  wreck["f.journal.trusted"] = "";
  MemoryFileSystem trusted(wreck);
  EXPECT_EQ(store.scanned(trusted).status, 0);
  EXPECT_TRUE(trusted.contents() == before);
}

TEST(Writers, LeaveAFileAloneThatTookThePlaceOfTheirs) {
  const Store store = index_store();
  const Stored other = store.filled_with("NEW");
  MemoryFileSystem files(store.filled_with("old"));
  int changes = 0;
  files.before_change = [&] {
    if (++changes != 8) return;
    files.remove("f");
    files.open("f", common::OpenMode::kCreateNew)->write(other.at("f"));
  };
  EXPECT_TRUE(fails(files.run(store.command, {"insert", "f"}, store.entries(401, 460, "add")), 2,
                    "f was removed or replaced"));
  EXPECT_TRUE(files.contents() == other);
}

}  // namespace
}  // namespace test
