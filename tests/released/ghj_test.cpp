// An outside program's use of release 0.1.0. It must compile and pass, unchanged, in every later
// one.

#include <gtest/gtest.h>

#include <sstream>

#include "common/io/FileSystem.hpp"
#include "ghj/Join.hpp"
#include "ghj/paged/Joins.hpp"

namespace {

using namespace ghj;

struct Listener {
  void on(const PageRead& e) { seen << " r" << e.disk_page; }
  void on(const DealBegun& e) { seen << " deal" << e.is_left << e.place_value; }
  void on(const RecordDealt& e) { seen << ' ' << e.record.data() << e.bucket; }
  void on(const BucketFlushed& e) { seen << " w" << e.bucket << e.disk_page; }
  void on(const ProbeBegun& e) {
    seen << " probe" << e.left_records << e.right_records << e.build_on_left;
  }
  void on(const BucketBegun& e) { seen << (e.bucket.num_left_rel_record > 0 ? " bucket" : ""); }
  void on(const TableEmptied& /*event*/) {}
  void on(const RecordBuilt& e) { seen << " +" << e.record.data(); }
  void on(const HashPageFull& e) { seen << " full" << e.record.key(); }
  void on(const RecordProbed& e) { seen << " ?" << e.record.data(); }
  void on(const PairMatched& e) { seen << " =" << e.built.data() << e.probing.data(); }
  void on(const ResultFlushed& e) { seen << " out" << e.disk_page; }
  void on(const RepartitionBegun& /*event*/) { seen << " ("; }
  void on(const OutputParked& e) { seen << " park" << e.disk_page; }
  void on(const OutputRestored& e) { seen << " back" << e.disk_page; }
  void on(const RepartitionEnded& /*event*/) { seen << " )"; }
  void on(const NestedLoopsBegun& /*event*/) { seen << " loops"; }
  std::ostringstream seen;
};

TEST(GraceJoin, ReportsAndCounts) {
  const Config config{RECORDS_PER_PAGE, MEM_SIZE_IN_PAGE, DISK_SIZE_IN_PAGE, 1 << 20};
  Disk disk(config);
  Mem mem(config);
  for (const char* data : {"l", "r"}) {
    Page page(config.records_per_page);
    page.loadRecord(Record("k", data, config.mem_size_in_page));
    disk.diskWrite(page);
  }
  Listener listener;
  std::vector<Bucket> buckets =
      partition(&disk, &mem, PageRange{0, 1}, {1, 2}, Observer(&listener));
  const std::vector<ghj::uint> result = probe(&disk, &mem, buckets, Observer(&listener));
  EXPECT_EQ(listener.seen.str(),
            " deal11 r0 l3 w32 deal01 r1 r3 w33 probe110 bucket r3 +r r2 ?l =rl out4");
  EXPECT_EQ(mem.loadFromDiskTimes() + mem.flushToDiskTimes(), 7U);
  ASSERT_EQ(result.size(), 1U);
  const Page* page = disk.diskRead(result[0]);
  EXPECT_TRUE(page->get_record(0) == page->get_record(1) &&
              !page->get_record(0).equal(page->get_record(1)));
  std::ostringstream out;
  disk.print(result[0], out);
  EXPECT_NE(out.str().find("Record with key=k and data=l"), std::string::npos);
}

TEST(PagedJoins, TakeTheCoursesArguments) {
  for (paged::JoinFunction* join :
       {paged::block_nested_loop_join, paged::sort_merge_join, paged::hash_join}) {
    const auto bytes = common::posix_file_system().create_temporary(testing::TempDir());
    paged::File file(*bytes);
    std::vector<paged::Tuple> page(paged::kTuplesPerPage);
    for (const int table : {0, 1}) {
      std::uint32_t key = table == 0 ? 0 : 500;
      for (paged::Tuple& tuple : page) tuple = {++key, 7};
      file.write(page.data(), table);
    }
    std::vector<char> buffer(4 * paged::kPageBytes);
    EXPECT_EQ(join(file, 1, 1, buffer.data(), 4), 12);
    EXPECT_GE(file.getNumReads(), 2U);
  }
}

}  // namespace
