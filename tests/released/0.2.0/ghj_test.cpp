// An outside program's use of what release 0.2.0 added. It must compile and pass, unchanged, in
// every later one.

#include <gtest/gtest.h>

#include <sstream>

#include "ghj/Join.hpp"
#include "ghj/NestedLoopJoin.hpp"
#include "ghj/SortMergeJoin.hpp"

namespace {

using namespace ghj;

struct Listener {
  void on(const PageRead& e) { last_mem_page = e.mem_page; }
  void on(const RecordBuilt& e) { seen << " +" << e.record.data() << e.hash_page; }
  void on(const RecordProbed& e) { seen << " ?" << e.record.data() << e.matches.size(); }
  void on(const OuterChosen& e) {
    seen << " outer" << e.left_reads << e.right_reads << e.left_outside;
  }
  void on(const BlockBegun& /*event*/) { seen << " block"; }
  void on(const SortPassBegun& e) { seen << " pass" << e.is_left << e.pass; }
  void on(const BlockSorted& e) { seen << " sorted" << e.pages; }
  void on(const MergeBegun& e) { seen << " merge" << e.first_run << e.end_run << e.new_run; }
  void on(const RecordMerged& e) { seen << ' ' << e.record.data(); }
  void on(const RunPageFlushed& e) { seen << " w" << e.mem_page << e.disk_page << e.run; }
  void on(const MergeJoinBegun& e) { seen << " join" << e.left_runs << e.right_runs; }
  void on(const RecordSkipped& e) {
    seen << " skip" << e.record.data() << e.is_left << (e.other != nullptr);
  }
  void on(const KeysMet& e) { seen << " =" << e.left.data() << e.right.data(); }
  std::ostringstream seen;
  ghj::uint last_mem_page = 0;
};

/// Pages of one record each: its key, and then its data, are a character.
struct Joins : testing::Test {
  PageRange store(std::initializer_list<std::string> records) {
    const ghj::uint first = pages;
    for (const std::string& record : records) {
      Page page(config.records_per_page);
      page.loadRecord(
          Record(record.substr(0, 1), record.substr(1), config.mem_size_in_page, config.hash));
      pages = disk.diskWrite(page) + 1;
    }
    return {first, pages};
  }

  std::string data_of(const std::vector<ghj::uint>& result) const {
    std::string data;
    for (const ghj::uint id : result) {
      for (const Record& record : *disk.diskRead(id)) data += record.data();
    }
    return data;
  }

  const Config config{2, 3, DISK_SIZE_IN_PAGE, 1 << 20, Hash::kMod};
  Disk disk{config};
  Mem mem{config};
  ghj::uint pages = 0;
  const PageRange left = store({"4a", "3b", "2c", "1d"});
  const PageRange right = store({"2x"});
  Listener listener;
};

TEST_F(Joins, Grace) {
  std::vector<Bucket> buckets = partition(&disk, &mem, left, right);
  EXPECT_EQ(data_of(probe(&disk, &mem, buckets, Observer(&listener))), "cx");
  EXPECT_EQ(listener.seen.str(), " +x0 ?a0 ?c1 ?b0 ?d0");
}

TEST_F(Joins, NestedLoops) {
  EXPECT_EQ(data_of(nested_loop_join(&disk, &mem, left, right, Observer(&listener))), "cx");
  EXPECT_EQ(listener.seen.str(), " outer850 block ?a0 ?b0 ?c1 ?d0");
  EXPECT_EQ(listener.last_mem_page, 1U);
}

TEST_F(Joins, SortMerge) {
  EXPECT_EQ(data_of(sort_merge_join(&disk, &mem, left, right, Observer(&listener))), "cx");
  EXPECT_EQ(listener.seen.str(),
            " pass10 sorted3 w050 w160 sorted1 w071 pass11 merge020 d c w280 b a w290"
            " pass00 sorted1 w0100 join11 skipd11 =cx skipb10 skipa10");
}

TEST(Record, OrdersKeysAsItsHashReadsThem) {
  const Record nine("9", "a", MEM_SIZE_IN_PAGE, Hash::kMod);
  EXPECT_EQ(nine.partition_hash(), 9U);
  EXPECT_TRUE(nine.key_is_below(Record("10", "a", MEM_SIZE_IN_PAGE, Hash::kMod)));
  EXPECT_TRUE(Record("10", "a", MEM_SIZE_IN_PAGE, Hash::kMurmur) < Record("9", "a"));
  EXPECT_EQ(Page(4).capacity(), 4U);
}

}  // namespace
