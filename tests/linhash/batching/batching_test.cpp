#include <gtest/gtest.h>

#include <cstdint>
#include <string>

#include "common/keys/Hash.hpp"
#include "linhash/batching/PageOrder.hpp"
#include "linhash/batching/Spool.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace test {
namespace {

using linhash::batching::Spool;

TEST(PageOrder, IsByLocalityAndThenByArrivalInEveryCache) {
  // Sorted chunks on disk, one small chunk, and a large one by one thread and by two.
  struct Case {
    std::size_t budget_bytes;
    std::uint32_t records;
    std::size_t threads;
  };
  for (const auto [budget_bytes, records, threads] : {Case{1 << 20, 3000, 1},
                                                      {64 << 20, 3000, 1},
                                                      {64 << 20, 24'000, 1},
                                                      {64 << 20, 24'000, 2}}) {
    MemoryFileSystem files;
    const common::StoreWorkspace workspace{{files, budget_bytes, threads}};
    const auto locality = [](std::uint32_t i) {
      return static_cast<std::uint32_t>(common::mix_bits(i % 500)) / 3;
    };
    const auto text = [](std::uint32_t i) {
      return std::string(reinterpret_cast<const char*>(&i), sizeof i).append(i % 1000, 'x');
    };
    Spool spool(workspace, 2000);
    for (std::uint32_t i = 0; i < records; ++i) spool.append(i, text(i));
    std::uint32_t seen = 0;
    std::uint64_t least = 0;
    drain_in_page_order(
        spool, workspace, [&](const Spool::Record& record) { return locality(record.tag); },
        [&](const Spool::Chunk& block) {
          for (std::uint32_t at = 0; at < block.end(); at = block.after(at), ++seen) {
            const auto i = common::load<std::uint32_t>(block.at(at).bytes.data());
            const std::uint64_t place = std::uint64_t{locality(i)} << 32 | i;
            ASSERT_TRUE(place >= least && block.at(at).bytes == text(i)) << i;
            least = place + 1;
          }
        });
    EXPECT_EQ(seen, records);
  }
}

TEST(Spool, DrainsEveryRecordInOrderAndCanBeUsedAgain) {
  MemoryFileSystem files;
  Spool spool({{.files = files}}, 50'000);
  const auto text = [](std::uint32_t i) {
    return std::string(i % 500 == 0 ? 49'999 : i % 40, 'a');
  };
  for (const std::uint32_t count : {3000U, 0U, 1U, 3000U}) {
    for (std::uint32_t i = 0; i < count; ++i) spool.append(i, text(i), "!");
    EXPECT_EQ(spool.has_spilled(), count > 1);
    std::uint32_t seen = 0;
    spool.drain([&](const Spool::Chunk& chunk) {
      for (std::uint32_t at = 0; at < chunk.end(); at = chunk.after(at), ++seen) {
        ASSERT_EQ(chunk.at(at).tag, seen);
        ASSERT_EQ(chunk.at(at).bytes, text(seen) + '!');
      }
    });
    EXPECT_EQ(seen, count);
  }
}

}  // namespace
}  // namespace test
