#include <gtest/gtest.h>

#include <array>
#include <stdexcept>

#include "common/Error.hpp"
#include "common/storage/BufferPool.hpp"
#include "tests/support/FaultyFileSystem.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace test {
namespace {

using common::Access;
using common::BufferPool;
using common::CorruptionError;
using common::Pager;
using Contents = MemoryFileSystem::Contents;

constexpr std::size_t kPageBytes = 512;
constexpr std::uint32_t kPages = 40;

void ignore_note(const std::string& /*note*/) {}

/// A transaction on the file "f", with the smallest pool.
struct Session {
  explicit Session(common::FileSystem& files, Access access = Access::kWrite)
      : pager(files, {"f"}, access, ignore_note),
        pool(pager, {kPageBytes, [](common::PageAddress, const char*) {}}, 0) {}

  Pager pager;
  BufferPool pool;
};

const Contents& old_file() {
  static const Contents contents = {{"f", std::string(kPages * kPageBytes, 'o')}};
  return contents;
}

/// What a process leaves that dies after it has changed every page.
Contents interrupted() {
  MemoryFileSystem files(old_file());
  Session session(files);
  for (std::uint32_t page = 1; page < kPages; ++page) session.pool.fetch({page}).edit()[0] = 'n';
  session.pool.flush();
  return files.contents();
}

void expect_refused(const Contents& contents, std::string_view cause) {
  MemoryFileSystem files(contents);
  try {
    const Session session(files, Access::kRead);
    ADD_FAILURE() << "opened";
  } catch (const CorruptionError& error) {
    EXPECT_TRUE(contains(error.what(), cause)) << error.what();
  }
  EXPECT_TRUE(files.contents() == contents);
}

TEST(BufferPool, ReadsAPageOnceWhileItFits) {
  MemoryFileSystem files(old_file());
  Session session(files, Access::kRead);
  for (std::uint32_t i = 0; i < 100; ++i) session.pool.fetch({i % 16});
  EXPECT_EQ(session.pool.counts().reads, 16U);
  EXPECT_EQ(session.pool.pinned_pages(), 0U);
}

TEST(BufferPool, ReadsAheadOfASweepAndNeverGivesAStalePage) {
  constexpr std::uint32_t kManyPages = 1000;
  std::string bytes;
  for (std::uint32_t page = 0; page < kManyPages; ++page)
    bytes.append(kPageBytes, static_cast<char>(page));
  MemoryFileSystem files(Contents{{"f", bytes}});
  FaultyFileSystem counted(files);
  Session session(counted);
  for (std::uint32_t page = 0; page < kManyPages; ++page) {
    ASSERT_EQ(session.pool.fetch({page}).data()[kPageBytes - 1], static_cast<char>(page));
  }
  EXPECT_EQ(session.pool.counts().reads, kManyPages);
  EXPECT_LT(counted.calls(), kManyPages / 5);

  // These fit in what is read ahead, but not in the pool.
  for (int round = 0; round < 3; ++round) {
    for (std::uint32_t page = 1; page < 100; ++page) {
      common::PageGuard guard = session.pool.fetch({page});
      ASSERT_EQ(guard.data()[0], static_cast<char>(page + static_cast<unsigned>(round)));
      ++guard.edit()[0];
    }
  }
}

TEST(BufferPool, NeverEvictsAPinnedPage) {
  MemoryFileSystem files(old_file());
  Session session(files);
  common::PageGuard held = session.pool.fetch({1});
  char* bytes = held.edit();
  for (std::uint32_t page = 2; page < kPages; ++page) session.pool.fetch({page}).edit()[0] = 'x';
  bytes[0] = 'h';
  held = session.pool.fetch({2});
  session.pool.flush();
  EXPECT_EQ(files.contents()["f"][kPageBytes], 'h');

  std::vector<common::PageGuard> all;
  for (std::uint32_t page = 3; page < 18; ++page) all.push_back(session.pool.fetch({page}));
  EXPECT_THROW(session.pool.fetch({20}), std::logic_error);
}

TEST(BufferPool, SealsAndWritesEveryPageOfALargeFlushOrFails) {
  constexpr std::uint32_t kManyPages = 200;
  constexpr std::size_t kLargePageBytes = 64 << 10;
  std::string expected = old_file().at("f");
  expected.resize(kManyPages * kLargePageBytes);
  for (const std::uint64_t failing_call : {30U, 0U}) {
    MemoryFileSystem files(old_file());
    FaultyFileSystem faulty(files);
    const auto seal = [](common::PageAddress at, char* page) {
      page[1] = static_cast<char>(at.number);
    };
    const auto change = [&] {
      Pager pager(faulty, {"f"}, Access::kWrite, ignore_note);
      BufferPool pool(pager, {kLargePageBytes, nullptr, seal}, 16 << 20);
      for (std::uint32_t page = 1; page < kManyPages; page += page % 7 == 0 ? 2 : 1) {
        expected[page * kLargePageBytes] = pool.create({page}).edit()[0] = 'n';
        expected[page * kLargePageBytes + 1] = static_cast<char>(page);
      }
      faulty.fail_call(failing_call);
      pool.commit("", std::array<std::uint64_t, 1>{expected.size()});
    };
    if (failing_call != 0) {
      EXPECT_THROW(change(), common::IoError);
      EXPECT_TRUE(files.contents() == old_file());
    } else {
      change();
      EXPECT_TRUE(files.contents().at("f") == expected);
    }
  }
}

TEST(Pager, CommitsTheHeadAndTheSizes) {
  MemoryFileSystem files(old_file());
  Session session(files);
  session.pool.create({1}).edit()[0] = 'n';
  session.pool.commit("head", std::array<std::uint64_t, 1>{2 * kPageBytes});
  const std::string expected = "head" + std::string(508, 'o') + 'n' + std::string(511, '\0');
  EXPECT_TRUE(files.contents() == (Contents{{"f", expected}}));
}

TEST(Pager, AdmitsManyReadersOrOneWriter) {
  MemoryFileSystem files(old_file());
  {
    const Session first(files, Access::kRead);
    const Session second(files, Access::kRead);
    EXPECT_THROW(Session(files, Access::kWrite), std::logic_error);
  }
  const Session writer(files);
  EXPECT_THROW(Session(files, Access::kRead), std::logic_error);
}

TEST(Recovery, AReaderUndoesAnInterruptedChange) {
  MemoryFileSystem files(interrupted());
  ASSERT_NE(files.contents()["f"], old_file().at("f"));
  const Session reader(files, Access::kRead);
  EXPECT_TRUE(files.contents() == old_file());
}

TEST(Recovery, LeavesAReplacedFileAlone) {
  Contents contents = interrupted();
  contents["f"] = std::string(kPages * kPageBytes, 'b');
  expect_refused(contents, "f.journal was not written for this f");
}

TEST(Recovery, RefusesADamagedOrShortenedJournal) {
  const Contents whole = interrupted();
  for (std::size_t at = 24; at < whole.at("f.journal").size(); at += 499) {
    Contents contents = whole;
    contents["f.journal"][at] ^= 1;
    expect_refused(contents, "f.journal is damaged");
    contents["f.journal"].resize(at);
    expect_refused(contents, "f.journal is damaged");
  }
}

TEST(Recovery, KeepsAnotherFileOfTheJournalsName) {
  Contents contents = old_file();
  contents["f.journal"] = "Dear diary";
  expect_refused(contents, "f.journal is not a journal");

  contents.erase("f");
  MemoryFileSystem files(contents);
  EXPECT_THROW(Session(files, Access::kCreate), CorruptionError);
  EXPECT_TRUE(files.contents() == contents);
}

TEST(Recovery, SavesAFileOfTheJournalsNameThatStartsWithZeros) {
  for (const std::string& own : {std::string(600, '\0') + "Dear diary", std::string(25, '\0'),
                                 std::string(8, '\0') + "note"}) {
    Contents contents = old_file();
    contents["f.journal"] = own;
    MemoryFileSystem files(contents);
    const Session reader(files, Access::kRead);
    EXPECT_TRUE(files.contents() == (Contents{{"f", old_file().at("f")}, {"f.journal.bak", own}}));

    MemoryFileSystem alone(Contents{{"f.journal", own}});
    const Session creator(alone, Access::kCreate);
    EXPECT_TRUE(alone.contents()["f.journal.bak"] == own);
  }
}

}  // namespace
}  // namespace test
