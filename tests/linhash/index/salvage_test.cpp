// `scan --salvage`, against a model that knows the pages of each entry.

#include <algorithm>
#include <set>

#include "linhash/commands/IndexCommand.hpp"
#include "linhash/index/format/BucketPage.hpp"
#include "tests/linhash/index/Schemes.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/FaultyFileSystem.hpp"

namespace test {
namespace {

using namespace linhash::index;

class Salvage : public SchemeTest {
 protected:
  using Contents = MemoryFileSystem::Contents;
  static constexpr std::size_t kPage = 512;

  /// An index that has grown, shrunk and grown again, with long values, a long chain, free pages,
  /// and for two of the schemes a directory of two levels.
  void SetUp() override {
    change("create f --page-size 512 --buckets 4 --scheme " + scheme_name(), "");
    common::Random random(23);
    for (int round = 0; round < 2; ++round) {
      std::string added;
      for (int i = 0; i < 900; ++i) {
        std::string line = i % 15 == 0 ? "hot" : "key" + std::to_string(random.below(700));
        line.append("\t").append(std::to_string(round * 1000 + i));
        line.append(i % 40 == 1 ? 200 + random.below(1500) : random.below(50), 'v');
        added += *model_.insert(line) + '\n';
      }
      change("insert f", added);
      older_ = files_.contents().at("f");
      std::string removed;
      std::erase_if(model_, [&](const std::string& line) {
        if (random.below(10) >= (round == 0 ? 8U : 3U)) return false;
        removed += line + '\n';
        return true;
      });
      change("remove f", removed);
    }
    whole_ = files_.contents().at("f");
    pages_ = whole_.size() / kPage;
  }

  void change(const std::string& arguments, const std::string& input) {
    ASSERT_EQ(files_.run(kIndexCommand, words_of(arguments), input), prints(""));
  }

  static Outcome salvaged(const std::string& file) {
    MemoryFileSystem files(Contents{{"f", file}});
    Outcome outcome = files.run(kIndexCommand, {"scan", "f", "--salvage"});
    EXPECT_TRUE(files.contents() == (Contents{{"f", file}}));
    return outcome;
  }

  PageHeader header_of(std::size_t page) const {
    return common::load<PageHeader>(&whole_[page * kPage]);
  }

  /// The entries that have nothing in the pages from `first` up to `end`.
  Words entries_outside(std::size_t first, std::size_t end) const {
    const auto is_lost = [&](std::size_t page) { return page >= first && page < end; };
    std::multiset<std::string> left = model_;
    for (std::size_t page = 1; page < pages_; ++page) {
      if (header_of(page).kind != PageKind::kBucket) continue;
      const BucketView view(&whole_[page * kPage], kPage);
      for (std::size_t i = 0; i < view.size(); ++i) {
        const Cell cell = view.cell(i);
        bool is_gone = is_lost(page);
        std::string value(cell.is_long ? "" : cell.stored);
        for (PageId id = cell.is_long ? cell.long_value().first_page : kNoPage; id != kNoPage;
             id = header_of(id).next) {
          value.append(whole_, id * kPage + sizeof(PageHeader), header_of(id).count);
          is_gone |= is_lost(id);
        }
        if (is_gone) left.erase(std::string(cell.key) + '\t' + value);
      }
    }
    return {left.begin(), left.end()};
  }

  void expect_loss_of(std::size_t first, std::size_t end, const Outcome& outcome) const {
    const Words expected = entries_outside(first, end);
    const std::size_t lost = model_.size() - expected.size();
    EXPECT_TRUE(sorted_lines(outcome.out) == expected) << first << " to " << end << outcome.err;
    EXPECT_EQ(outcome.status, lost > 0 || first == 0 ? 1 : 0) << first << " to " << end;
    EXPECT_TRUE(contains(outcome.err, first == 0  ? "the header is damaged"
                                      : lost == 0 ? "none is lost"
                                                  : "; lost " + std::to_string(lost) + '\n'))
        << outcome.err;
  }

  MemoryFileSystem files_;
  std::multiset<std::string> model_;
  std::string whole_;
  std::string older_;  ///< The file before the last removals.
  std::size_t pages_ = 0;
};

TEST_P(Salvage, OfASoundIndexIsAScan) {
  std::set<PageKind> kinds;
  for (std::size_t page = 1; page < pages_; ++page) kinds.insert(header_of(page).kind);
  EXPECT_EQ(kinds.size(), 4U);
  const Outcome outcome = salvaged(whole_);
  EXPECT_EQ(outcome, prints(outcome.out));
  EXPECT_EQ(sorted_lines(outcome.out), Words(model_.begin(), model_.end()));
}

TEST_P(Salvage, LosesOnlyWhatADamagedPageHeld) {
  common::Random random(1);
  for (std::size_t page = 0; page < pages_ && !HasFailure(); ++page) {
    std::vector<std::string> damaged(3, whole_);
    damaged[0][page * kPage + random.below(kPage)] ^= 4;
    damaged[1].replace(page * kPage, kPage, kPage, '\0');
    damaged[2].replace(page * kPage, kPage, whole_, (page + 1) % pages_ * kPage, kPage);
    for (const std::string& file : damaged) {
      const Outcome outcome = salvaged(file);
      expect_loss_of(page, page + 1, outcome);
      EXPECT_TRUE(page == 0 ||
                  contains(outcome.err, "page " + std::to_string(page) + " is damaged"));
    }
  }
}

TEST_P(Salvage, NeedsNoByteOfTheHeaderNorThePagesAfterIt) {
  for (std::size_t at = 0; at < sizeof(Header); ++at) {
    std::string file = whole_;
    file[at] ^= 1;
    expect_loss_of(0, 1, salvaged(file));
  }
  expect_loss_of(0, 40, salvaged(std::string(whole_).replace(0, 40 * kPage, 40 * kPage, 'x')));
}

TEST_P(Salvage, LosesOnlyWhatIsCutOff) {
  for (std::size_t size = 20; size < whole_.size() && !HasFailure(); size += 748) {
    expect_loss_of(size / kPage, pages_, salvaged(whole_.substr(0, size)));
  }
}

TEST_P(Salvage, LosesOnlyThePageOfABadSector) {
  for (std::size_t page = 1; page < pages_; page += 7) {
    FaultyFileSystem faulty(files_);
    faulty.fail_reads_of(page * kPage);
    expect_loss_of(page, page + 1, faulty.run(kIndexCommand, {"scan", "f", "--salvage"}));
  }
}

TEST_P(Salvage, LeavesOutOldPagesThatAreFreeOrPastTheEnd) {
  const Words all(model_.begin(), model_.end());
  std::string file = whole_;
  for (std::size_t page = 1; page < older_.size() / kPage; ++page) {
    if (header_of(page).kind != PageKind::kFree) continue;
    file.replace(page * kPage, kPage, older_, page * kPage, kPage);
  }
  ASSERT_TRUE(file != whole_);
  EXPECT_TRUE(sorted_lines(salvaged(file).out) == all);

  change("compact f", "");
  file = files_.contents().at("f");
  ASSERT_LT(file.size(), older_.size());
  EXPECT_TRUE(sorted_lines(salvaged(file + older_.substr(file.size())).out) == all);
}

TEST_P(Salvage, SaysThatAPageIsOutOfDate) {
  change("remove f", *model_.begin() + '\n');
  const std::string header = files_.contents().at("f").substr(0, kPage);
  const Outcome outcome = salvaged(header + whole_.substr(kPage));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(contains(outcome.err, "some page is out of date")) << outcome.err;
}

TEST_P(Salvage, PrintsNothingUncommitted) {
  Contents wreck;
  files_.before_change = [&] {
    if (wreck.empty() && files_.contents()["f"].size() > whole_.size()) wreck = files_.contents();
  };
  change("insert f --cache 0", entry_lines(1000, 3000));
  const Words command = {"scan", "f", "--salvage"};
  EXPECT_TRUE(MemoryFileSystem(wreck).run(kIndexCommand, command) == salvaged(whole_));
  EXPECT_TRUE(fails(salvaged(wreck.at("f")), 2, "needs its journal back"));

  wreck["f"].replace(0, kPage, kPage, '\0');
  MemoryFileSystem headless(wreck);
  EXPECT_TRUE(fails(headless.run(kIndexCommand, command), 2, "was not written for this f"));
  EXPECT_TRUE(headless.contents() == wreck);
}

TEST_P(Salvage, IsNamedByErrorsAboutDamageAndNoOthers) {
  const auto zeroed = [&](std::size_t page) {
    return std::string(whole_).replace(page * kPage, kPage, kPage, '\0');
  };
  const PageId root = common::load<Header>(whole_.data()).directory_root;
  for (const std::string& file : {zeroed(0), zeroed(root), whole_.substr(0, 3 * kPage)}) {
    MemoryFileSystem files(Contents{{"f", file}});
    EXPECT_TRUE(fails(files.run(kIndexCommand, {"get", "f", "hot"}), 2, "scan --salvage"));
    EXPECT_TRUE(fails(files.run(kIndexCommand, {"check", "f"}), 1, "scan --salvage"));
  }
  EXPECT_EQ(salvaged(entry_lines(0, 500)), (Outcome{2, "", "Error: f is not an index file\n"}));

  auto newer = common::load<Header>(whole_.data());
  ++newer.version;
  EXPECT_TRUE(fails(salvaged(newer.to_page() + whole_.substr(kPage)), 2, "has format version 2"));
}

INSTANTIATE_FOR_SCHEMES(Salvage);

TEST(SalvageCommand, RebuildsALargeIndex) {
  const Outcome outcome = shell(R"sh(
      I='linhash.exe index'; $I create x; seq 50000 | sed "s/$/${tab}v/" | $I insert x
      dd if=/dev/zero of=x bs=4096 seek=40 count=1 conv=notrunc 2>/dev/null
      $I create y; $I scan x --salvage | $I insert y; echo $?
      $I scan y | grep -cv "^[0-9]*${tab}v$"; $I scan y | sort -u | lines)sh",
                                TempDir());
  const Words lines = split(outcome.out);
  ASSERT_EQ(lines.size(), 3U) << outcome;
  EXPECT_EQ(lines[0] + lines[1], "10");
  EXPECT_GT(std::stoi(lines[2]), 49000);
  EXPECT_EQ(outcome.err, "Note: x: page 40 is damaged\nNote: x: salvaged " + lines[2] +
                             " of 50000 entries; lost " +
                             std::to_string(50000 - std::stoi(lines[2])) + '\n');
}

}  // namespace
}  // namespace test
