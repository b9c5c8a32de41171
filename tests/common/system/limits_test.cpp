// The limits that a machine sets.

#include <gtest/gtest.h>

#include "common/system/Cgroups.hpp"
#include "tests/support/Assertions.hpp"

namespace test {
namespace {

/// The limits in a tree where `put FILE TEXT` has written below /sys/fs/cgroup.
common::CgroupLimits limits_with(const std::string& memberships, const std::string& script) {
  const TempDir root;
  shell(
      R"sh(put() { f=sys/fs/cgroup/$1; mkdir -p "${f%/*}"; echo "$2" > "$f"; }; mkdir -p proc/self; )sh" +
          script,
      root);
  root.write("proc/self/cgroup", memberships);
  return common::read_cgroup_limits(root.path());
}

TEST(Cgroups, OfVersion2LimitFromEveryAncestor) {
  const auto limits =
      limits_with("0::/a/b\n",
                  "put a/b/memory.max max; put a/memory.max 9000; put a/b/memory.high 7000;"
                  "put a/b/cpu.max 'max 100000'; put a/cpu.max '250000 100000'");
  EXPECT_EQ(limits.memory_bytes, 7000U);
  EXPECT_EQ(limits.cores, 3U);
}

TEST(Cgroups, OfVersion1HaveACpuQuota) {
  const auto limits =
      limits_with("5:cpuset:/x\n4:cpu,cpuacct:/a\n3:memory:/m\n",
                  "put memory/m/memory.limit_in_bytes 5000; put cpu/cpu.cfs_quota_us -1; put "
                  "cpu/a/cpu.cfs_quota_us 200; put cpu/x/cpu.cfs_quota_us 1;"
                  "for d in . a x; do put cpu/$d/cpu.cfs_period_us 100; done");
  EXPECT_EQ(limits.memory_bytes, 5000U);
  EXPECT_EQ(limits.cores, 2U);
}

class Ulimits : public testing::Test {
 protected:
  void SetUp() override {
    if (SANITIZED) GTEST_SKIP() << "the sanitizers need a vast address space";
    if (shell("ulimit -v 300000", dir_).status != 0) GTEST_SKIP() << "needs ulimit -v";
  }
  TempDir dir_;
};

TEST_F(Ulimits, ManyThreadsFitInASmallAddressSpace) {
  EXPECT_EQ(shell(R"sh(
      (echo k,v; numbers 1000000 | sed 's/$/,abcdefgh/') > t
      for options in '300000 --parallel 8' '400000 --parallel 64 -S 1G'; do (
        set -- $options; ulimit -v $1; shift
        externalMergeSort.exe sort "$@" t | lines; GHJ join t t --on k "$@" | lines
      ) done | uniq)sh",
                  dir_),
            prints("1000001\n"));
}

TEST_F(Ulimits, OneThreadDoesTheWorkWhenNoOtherCanStart) {
  // A thread's stack is as large as the limit on the stack, and this is more than can be had.
  EXPECT_EQ(shell(R"sh(
      seq 200000 | sed "s/$/${tab}value/" > pairs; ulimit -s $((1 << 38)) 2>/dev/null
      I='linhash.exe index'; $I create f; $I insert f < pairs
      cut -f1 pairs | $I get f | cmp - pairs; $I scan f | externalMergeSort.exe sort -n | cmp - pairs)sh",
                  dir_),
            prints(""));
}

TEST(TemporaryFiles, AvoidMemoryOrSaySo) {
  const std::string in_memory = "unshare -rm sh -c 'mount -t tmpfs none /tmp";
  const TempDir dir;
  if (contains(build_path(""), "/tmp/") || shell(in_memory + "'", dir).status != 0) {
    GTEST_SKIP() << "needs a mount namespace, and programs outside /tmp";
  }
  const auto spill_after = [&](const std::string& setup) {
    return shell("unset TMPDIR; " + in_memory + setup +
                     "; seq 50000 | externalMergeSort.exe sort -S64K' | lines",
                 dir);
  };
  // Nothing can be written to this /tmp.
  EXPECT_EQ(spill_after(" -o ro"), prints("50000\n"));
  EXPECT_EQ(spill_after("; mount -t tmpfs none /var/tmp").err,
            "Note: /tmp keeps temporary files in memory; -T DIR puts them on a disk\n");
  EXPECT_EQ(spill_after("; export TMPDIR=/tmp"), prints("50000\n"));
}

}  // namespace
}  // namespace test
