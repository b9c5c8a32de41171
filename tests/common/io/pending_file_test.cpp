// Files that are replaced, and files that are made beside others.

#include <gtest/gtest.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>

#include "common/io/FileSystem.hpp"
#include "common/io/PendingFile.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

using common::Staging;

/// Runs a script in which `protection FILE` prints all that protects the file, and S sorts.
Outcome with_protection(const std::string& script, const TempDir& dir) {
  return shell(R"sh(
      S() { externalMergeSort.exe sort "$@"; }
      protection() { getfacl "$1" | tail -n +2; getfattr -d -m '^user\.[^d]' "$1" | tail -n +2; }
      protect() { chmod 600 "$1" && setfacl -m u:1:rw "$1" && setfattr -n user.origin -v here "$1"; }
      )sh" + script,
               dir);
}

class Protection : public testing::Test {
 protected:
  void SetUp() override {
    if (with_protection("touch probe; protect probe && rm probe", dir_).status != 0) {
      GTEST_SKIP() << "needs setfacl and setfattr, and a file system that has both";
    }
  }
  TempDir dir_;
};

TEST_F(Protection, OfAReplacedFileIsKept) {
  EXPECT_EQ(with_protection(R"sh(
      printf 'b\na\n' | tee f > plain; protect f; setfacl -d -m u:2:rwx .
      for file in f plain; do
        protection $file > before; S $file -o $file; protection $file | diff before -; cat $file
      done; protection f | grep -c -e origin -e '^user:.*:rw-')sh",
                            dir_),
            prints("a\nb\na\nb\n3\n"));
}

TEST_F(Protection, GoesToJournalsAndBackupsAsTheyAppear) {
  ASSERT_EQ(with_protection("touch f; protect f; setfacl -d -m u:2:rwx .", dir_), prints(""));
  const auto made = common::posix_file_system().create_like(dir_.path("g"), dir_.path("f"));
  EXPECT_EQ(with_protection("protection g", dir_), with_protection("protection f", dir_));
  EXPECT_EQ(with_protection(R"sh(
      linhash.exe index create i; protect i; seq 200000 | sed "s/$/${tab}v/" > pairs
      linhash.exe index insert i --cache 64K < pairs &
      until [ -e i.journal ]; do :; done; kill -9 $!; wait $! 2>/dev/null
      diff <(protection i) <(protection i.journal))sh",
                            dir_),
            prints(""));
}

TEST(PendingFile, SaysThatOtherHardLinksKeepTheOldContents) {
  EXPECT_EQ(
      shell("printf 'b\\na\\n' > f; ln f g; externalMergeSort.exe sort f -o f; cat f g", TempDir()),
      (Outcome{0, "a\nb\nb\na\n", "Note: f had other hard links, which keep the old contents\n"}));
}

TEST(PendingFile, ToADescriptorGoesOnFromWhereTheShellIs) {
  EXPECT_EQ(shell(R"sh(
      ln -s /dev/stdout link
      for name in /dev/stdout /dev/fd/1 link; do
        { echo a; echo b | externalMergeSort.exe sort -o $name; echo c; } > f; xargs < f
      done)sh",
                  TempDir()),
            prints("a b c\na b c\na b c\n"));
}

TEST(PendingFile, OverwritesAFileThatIsAMountPoint) {
  const TempDir dir;
  if (shell("touch f g; unshare -rm mount --bind f g", dir).status != 0) {
    GTEST_SKIP() << "needs a mount namespace";
  }
  EXPECT_EQ(shell(R"sh(
      printf 'c\nb\nb\n' > f
      unshare -rm sh -c 'mount --bind f g; S="externalMergeSort.exe sort"
                         $S -u g -o g; xargs < f; $S g g -o g'
      xargs < f; ls -A)sh",
                  dir),
            prints("b c\nb b c c\nf\ng\n"));
}

TEST(PendingFile, OverwritesAFileWhoseOwnerItCannotKeep) {
  if (geteuid() != 0) GTEST_SKIP() << "needs root, to act as another user";
  for (const mode_t folder_mode : {0777U, 0755U}) {
    const TempDir dir;
    const std::string path = dir.write("f", "old and long");
    chmod(dir.path().c_str(), folder_mode);
    chmod(path.c_str(), 0666);
    ASSERT_EQ(seteuid(1), 0);
    EXPECT_NO_THROW({
      const auto file = common::create_pending_file(path);
      file->write("new");
      file->publish();
    });
    ASSERT_EQ(seteuid(0), 0);
    struct stat status {};
    stat(path.c_str(), &status);
    EXPECT_EQ(status.st_uid, 0U);
    EXPECT_EQ(dir.read("f"), "new");
    EXPECT_EQ(list_directory(dir.path()), Words{"f"});
  }
}

TEST(PendingFile, WorksWhereLinksAreRefused) {
  if (shell("strace -o /dev/null true", TempDir()).status != 0) GTEST_SKIP() << "needs strace";
  for (const std::string error : {"EPERM", "ENOENT", "EXDEV", "ENOSYS"}) {
    EXPECT_EQ(shell("error=" + error + R"sh(
        # LeakSanitizer does not work under a tracer.
        refused() { ASAN_OPTIONS=detect_leaks=0 strace -f -o log -e inject=linkat:error=$error "$@"
                    grep -q INJECTED log || echo no link was tried; }
        umask 022; seq 300000 > f; chmod 640 f
        refused externalMergeSort.exe sort -nr f -o new; refused externalMergeSort.exe sort -nr f -o f
        seq 300000 -1 1 | cmp - f; cmp f new; mode_of f; mode_of new
        linhash.exe index create i; refused linhash.exe index insert i k v; linhash.exe index scan i
        ls -A | xargs)sh",
                    TempDir()),
              prints("-rw-r-----\n-rw-r--r--\nk\tv\nf i log new\n"))
        << error;
  }
}

TEST(ProtectedFile, OfAnotherOwnerDoesNotSetTheUserId) {
  if (geteuid() != 0) GTEST_SKIP() << "needs root, to act as another user";
  const TempDir dir;
  chmod(dir.path().c_str(), 0777);
  chmod(dir.write("model", "").c_str(), 04755);
  ASSERT_EQ(seteuid(1), 0);
  EXPECT_NO_THROW(common::create_protected_file(dir.path("copy"), dir.path("model")));
  ASSERT_EQ(seteuid(0), 0);
  EXPECT_EQ(shell("mode_of copy", dir), prints("-rwxr-xr-x\n"));
}

TEST(NamedStaging, WritesOnceAndLeavesNothingBehind) {
  const TempDir dir;
  const auto inode_of = [&](const std::string& name) {
    struct stat status {};
    stat(dir.path(name).c_str(), &status);
    return status.st_ino;
  };
  dir.write("f", "old");
  common::create_pending_file(dir.path("f"), Staging::kNamed)->write("abandoned");
  EXPECT_EQ(list_directory(dir.path()), Words{"f"});

  const auto file = common::create_pending_file(dir.path("f"), Staging::kNamed);
  file->write("new");
  const auto staged = inode_of(list_directory(dir.path())[0]);
  EXPECT_EQ(dir.read("f"), "old");
  file->publish();
  EXPECT_EQ(dir.read("f"), "new");
  EXPECT_EQ(inode_of("f"), staged);

  const auto die_while_writing = [&] {
    const auto doomed = common::create_pending_file(dir.path("f"), Staging::kNamed);
    std::raise(SIGTERM);
  };
  EXPECT_EXIT(die_while_writing(), testing::KilledBySignal(SIGTERM), "");
  EXPECT_EQ(list_directory(dir.path()), Words{"f"});
}

}  // namespace
}  // namespace test
