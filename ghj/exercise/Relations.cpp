#include "ghj/exercise/Relations.hpp"

#include <cstdint>

#include "common/exercise/Sampling.hpp"
#include "ghj/Page.hpp"

namespace ghj {
namespace {

constexpr std::uint64_t kMaxKey = 50;

/// The records are named r1, r2, ..., after their relation and their place in it.
std::vector<Record> make_records(const std::vector<std::uint64_t>& keys, char relation,
                                 const Config& config) {
  std::vector<Record> records;
  records.reserve(keys.size());
  for (const std::uint64_t key : keys) {
    records.emplace_back(std::to_string(key), relation + std::to_string(records.size() + 1),
                         config.mem_size_in_page, config.hash);
  }
  return records;
}

}  // namespace

Relations draw_relations(common::Random& random, const Config& config, std::size_t left_records,
                         std::size_t right_records) {
  std::vector<std::uint64_t> left =
      common::draw_distinct(random, left_records + right_records - 4, 1, kMaxKey);
  std::vector<std::uint64_t> right = {left[0], left[0], left[1], left[2]};
  for (; left.size() > left_records; left.pop_back()) right.push_back(left.back());
  common::shuffle_items(random, left);
  common::shuffle_items(random, right);
  return {make_records(left, 'r', config), make_records(right, 's', config)};
}

PageRange store_relation(const std::vector<Record>& records, const Config& config, Disk& disk) {
  std::vector<uint> pages;
  Page page(config.records_per_page);
  for (const Record& record : records) {
    page.loadRecord(record);
    if (!page.full() && &record != &records.back()) continue;
    pages.push_back(disk.diskWrite(page));
    page.reset();
  }
  return {pages.front(), pages.back() + 1};
}

}  // namespace ghj
