// No output replaces stored data, and text is never taken for it.

#include <gtest/gtest.h>

#include <filesystem>

#include "common/keys/Random.hpp"
#include "common/storage/FileKind.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

using namespace std::string_literals;
using common::FileKind;

class StoredData : public testing::Test {
 protected:
  FileKind kind_of(const std::string& bytes, const std::string& name = "f") const {
    return common::kind_of_file(common::posix_file_system(), dir_.write(name, bytes));
  }

  TempDir dir_;
};

TEST_F(StoredData, IsReplacedByNoOutput) {
  ASSERT_EQ(shell(R"(set -e; p() { GHJ paged "$@" --r-pages 2 --s-pages 3; }
      linhash.exe index create x; linhash.exe index insert x a b; ln -s x link
      for r in R Empty; do linhash.exe malh create $r 3 4 0,0:1,0; done
      linhash.exe malh gendata 900 3 | linhash.exe malh insert R; ln -s Empty.ovflow empty
      p gen pages; p gen full --match 1; p join full --frames 9 --algorithm hj
      cat full >unlabelled
      printf 'k\n1\n' >t; mkfifo silent)",
                  dir_)
                .status,
            0);
  for (const std::string name :
       {"x", "link", "R.info", "R.data", "R.ovflow", "Empty.info", "Empty.data", "Empty.ovflow",
        "empty", "pages", "full", "unlabelled"}) {
    const std::string before = dir_.read(name);
    // Nothing is ever written to the pipe, so the refusal must come first.
    for (const std::string& command :
         {"externalMergeSort.exe sort <>silent -o "s,
          "externalMergeSort.exe sort -z " + name + " -o ", "GHJ join t - --on k <>silent -o "s,
          "linhash.exe <>silent --html "s}) {
      const Outcome outcome = shell(command + name, dir_);
      EXPECT_NE(outcome.status, 0) << command << name;
      EXPECT_PRED2(contains, outcome.err, " would ") << command << name;
      EXPECT_TRUE(dir_.read(name) == before) << command << name;
    }
  }
  EXPECT_EQ(shell("GHJ paged gen pages --r-pages 1 --s-pages 1", dir_), prints(""));
  EXPECT_TRUE(fails(shell("GHJ paged gen Empty.ovflow --r-pages 1 --s-pages 1", dir_), 2, "MALH"));
}

TEST_F(StoredData, IsRecognisedAfterACrash) {
  std::size_t stamped = 0;
  for (const auto& file :
       std::filesystem::recursive_directory_iterator(source_path("tests/golden/journal"))) {
    if (!file.is_regular_file()) continue;
    const FileKind kind = common::kind_of_file(common::posix_file_system(), file.path());
    EXPECT_NE(kind, FileKind::kOther) << file;
    EXPECT_EQ(kind == FileKind::kJournal, file.path().extension() == ".journal") << file;
    stamped += kind == FileKind::kStamped;
  }
  EXPECT_GT(stamped, 0U);
}

TEST_F(StoredData, IsNotTextThatStartsOrIsNamedLikeIt) {
  for (const std::string& text :
       {"trioHASH is a word\n"s, "trioJNL2\nb\n"s, "BUSYПривет\n"s, "BUSYПривет\0b\0"s, ""s,
        std::string(84, '\0'), std::string(8192, '\0')}) {
    for (const char* name : {"R.info", "R.data", "R.ovflow", "x.journal", "x.idx", "x.db"}) {
      EXPECT_EQ(kind_of(text, name), FileKind::kOther) << name << ": " << text;
    }
  }
}

TEST_F(StoredData, IsNotTextOrCompressedDataOfWholePages) {
  common::Random random(1);
  const auto pages = [&](std::string bytes, auto next_byte) {
    while (bytes.size() < 8192) bytes += static_cast<char>(next_byte(bytes.size()));
    return bytes;
  };
  const auto noise = [&](std::size_t) { return random.next(); };
  EXPECT_EQ(kind_of(pages("", noise)), FileKind::kPageFile);
  for (const char* signature : {"\x1F\x8B", "\x28\xB5\x2F\xFD", "\xFF\xFE", "\xFE\xFF"}) {
    EXPECT_EQ(kind_of(pages(signature, noise)), FileKind::kOther);
  }
  for (const char end : {'\n', '\0'}) {
    const auto latin1 = [&](std::size_t at) {
      return at % 11 == 10 ? end : char(32 + random.below(224));
    };
    EXPECT_EQ(kind_of(pages("", latin1)), FileKind::kOther);
  }
}

}  // namespace
}  // namespace test
