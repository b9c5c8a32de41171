#include "linhash/index/batch/Removal.hpp"

#include <gtest/gtest.h>

#include <set>

#include "linhash/index/batch/Batch.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace test {
namespace {

using namespace linhash::index;

/// Removes about half of the values of two hot keys, and checks the result against a model.
/// Returns the pages that the index has read.
std::uint64_t remove_hot_values(std::uint64_t count) {
  MemoryFileSystem files;
  const common::StoreWorkspace workspace{{.files = files}};
  Index index(workspace.with_cache(0), "f", common::Access::kCreate, {.page_bytes = 512});
  std::multiset<std::pair<std::string, std::string>> model;
  common::Random random(count);
  const auto draw = [&] {
    return std::pair{
        std::string(random.below(2) == 0 ? "hot" : "warm"),
        std::string(random.below(100) == 0 ? 300 : 0, 'v') + std::to_string(random.below(count))};
  };
  for (std::uint64_t i = 0; i < count; ++i) {
    const auto& [key, value] = *model.insert(draw());
    index.insert(key, value);
  }

  Batch batch(workspace, index.settings());
  std::uint64_t absent = 0;
  for (std::uint64_t i = 0; i < 2 * count; ++i) {
    if (i == count) {
      batch.add_request({"warm"});
      std::erase_if(model, [](const auto& entry) { return entry.first == "warm"; });
    }
    const auto entry = draw();
    batch.add_request({entry.first, entry.second});
    absent += model.extract(entry).empty();
  }
  index.pool().counts() = {};
  EXPECT_EQ(remove_all(batch, index, workspace), absent);
  const std::uint64_t reads = index.pool().counts().reads;

  decltype(model) left;
  index.scan([&](std::string_view key, std::string_view value) { left.emplace(key, value); });
  EXPECT_TRUE(left == model);
  return reads;
}

TEST(Removal, OfAHotKeysValuesReadsPagesInProportion) {
  EXPECT_LT(remove_hot_values(40'000), 6 * remove_hot_values(10'000));
}

}  // namespace
}  // namespace test
