// The engine of `sort` against the standard sort, in process, on input made for its shortcuts.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "common/keys/Random.hpp"
#include "extsort/files/integers/IntegerSort.hpp"
#include "extsort/files/runs/RecordBatch.hpp"
#include "extsort/files/runs/RunBuilder.hpp"
#include "tests/support/Files.hpp"
#include "tests/support/Process.hpp"

namespace test {
namespace {

namespace files = extsort::files;

struct KeyedLine {
  std::string key;
  std::string text;
};

/// Keys of few different bytes, zeros among them, that share starts and often repeat.
std::vector<KeyedLine> awkward_lines(common::Random& random, std::size_t count, bool has_keys) {
  const std::string alphabet("\0\1-0129\xFF", 2 + random.below(7));
  const std::size_t most_bytes = std::size_t{4} << random.below(5);
  const std::uint64_t fresh_in = 1 + random.below(3) * random.below(20);
  std::vector<KeyedLine> lines = {{std::string(random.below(2) * 70, 's'), ""}};
  while (lines.size() < count) {
    std::string key = lines[random.below(lines.size())].key;
    if (random.below(fresh_in) == 0) {
      key.resize(key.size() - random.below(std::min(key.size(), most_bytes) + 1));
      for (auto more = random.below(most_bytes); more > 0; --more) {
        key += alphabet[random.below(alphabet.size())];
      }
    }
    lines.push_back({key, std::to_string(lines.size())});
  }
  for (KeyedLine& line : lines) {
    if (!has_keys) line = {"", line.key};
  }
  return lines;
}

std::string in_standard_order(std::vector<KeyedLine> lines, const files::Order& order) {
  const auto bytes = [&](const KeyedLine& line) -> const std::string& {
    return order.text_breaks_ties ? line.text : line.key;
  };
  std::stable_sort(lines.begin(), lines.end(), [&](const KeyedLine& a, const KeyedLine& b) {
    return order.descending ? bytes(b) < bytes(a) : bytes(a) < bytes(b);
  });
  std::string text;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (!order.unique || i == 0 || bytes(lines[i]) != bytes(lines[i - 1])) {
      text.append(lines[i].text) += '\n';
    }
  }
  return text;
}

class SortEngine : public testing::Test {
 protected:
  files::SortStats sort(const std::vector<KeyedLine>& lines, const files::Order& order,
                        const files::SortBudget& budget) {
    files::SpilledRuns spilled(workspace_, budget);
    files::RunBuilder runs(order, budget, spilled);
    files::RecordBatch batch(budget.batch_bytes);
    files::BatchSorter sorter(order);
    files::EarlyAggregation::Scratch scratch;
    common::Buffer text;
    for (auto line = lines.begin(); line != lines.end();) {
      for (batch.clear(); line != lines.end() && !batch.full(); ++line) {
        text.clear();
        text.append(line->text);
        batch.add(text.view(), [&](common::Buffer& key) { key.append(line->key); });
      }
      runs.sort(batch.records(), sorter, scratch);
      runs.add(sorter, scratch, [] {});
    }
    files::SortStats stats;
    runs.finish(to_output(), stats);
    return stats;
  }

  files::Destination to_output() {
    output_.clear();
    return {[this](std::string_view bytes) { output_ += bytes; }, '\n'};
  }

  TempDir dir_;
  common::Workspace workspace_{common::posix_file_system(), 128 << 10, 2, dir_.path()};
  std::string output_;
};

TEST_F(SortEngine, OrdersAwkwardRecords) {
  int spilled = 0;
  workspace_.budget_bytes = 64 << 10;
  for (std::uint64_t seed = 0; seed < 32 && !HasFailure(); ++seed) {
    common::Random random(seed);
    const files::Order order{
        .text_breaks_ties = seed % 2 == 0, .descending = seed % 3 == 0, .unique = seed % 5 == 0};
    const auto lines = awkward_lines(random, 500 + random.below(9000), !order.text_breaks_ties);
    spilled += sort(lines, order, {workspace_, 1000}).runs > 1;
    EXPECT_TRUE(output_ == in_standard_order(lines, order)) << seed;
  }
  EXPECT_GT(spilled, 8);
}

TEST_F(SortEngine, OrdersNearlySortedRecords) {
  workspace_.budget_bytes = 64 << 10;
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    common::Random random(seed);
    const files::Order order{.descending = seed % 4 == 3, .unique = seed % 3 == 0};
    const std::uint64_t most_displaced = 2 + seed * seed;
    std::vector<KeyedLine> lines;
    for (std::uint64_t line = 0; line < 9000; ++line) {
      const std::uint64_t place = (line + random.below(most_displaced)) / 3;
      lines.push_back({std::to_string(order.descending ? 90'000 - place : 10'000 + place),
                       std::to_string(line) + " and more"});
    }
    EXPECT_GT(sort(lines, order, {workspace_, 1000}).spilled_bytes, 0U);
    EXPECT_TRUE(output_ == in_standard_order(lines, order)) << seed;
  }
}

TEST_F(SortEngine, HoldsRepeatedLinesOnlyOnce) {
  common::Random random(1);
  std::vector<KeyedLine> lines(20'000);
  for (KeyedLine& line : lines)
    line.text = "a line of its own " + std::to_string(random.below(400));
  for (const bool unique : {false, true}) {
    const files::Order order{.text_breaks_ties = true, .unique = unique};
    EXPECT_EQ(sort(lines, order, {workspace_, 1000}).spilled_bytes, 0U);
    EXPECT_TRUE(output_ == in_standard_order(lines, order));
  }
}

TEST_F(SortEngine, StopsAggregatingOnlyForMissesOfAFilledTable) {
  const files::Order order{.text_breaks_ties = true, .unique = true};
  std::array<files::RecordBatch, 2> batches{files::RecordBatch(1 << 20),
                                            files::RecordBatch(1 << 20)};
  common::Buffer text;
  for (std::size_t number = 0; number < 20'000; ++number, text.clear()) {
    text.append(std::to_string(number));
    batches[number % 2].add(text.view());
  }
  const std::string_view stored = batches[0].records();
  files::EarlyAggregation aggregation(order, 2);
  files::EarlyAggregation::Scratch scratch;
  const auto probe_with_other_records = [&] {
    files::BatchSorter sorter(order);
    aggregation.sort(batches[1].records(), sorter, scratch);
  };

  // A second thread comes before the first has inserted its records.
  ASSERT_TRUE(
      aggregation.reserve(10'000, const_cast<char*>(stored.data()), stored.size(), 1 << 20));
  probe_with_other_records();
  aggregation.insert(stored);
  aggregation.adapt(scratch);
  EXPECT_TRUE(aggregation.is_on());

  probe_with_other_records();
  aggregation.adapt(scratch);
  EXPECT_FALSE(aggregation.is_on());
}

TEST_F(SortEngine, OrdersIntegersThatCrowdOrRepeat) {
  int spilled = 0;
  workspace_.budget_bytes = 64 << 10;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    common::Random random(seed);
    const files::IntegerLines lines{.descending = seed / 4 % 2 == 0};
    const files::Order order{.unique = seed % 3 == 0};
    const std::int64_t spread = std::array{3L, 900L, 45'000L, 1L << 59}[seed % 4];
    files::IntegerSort integers(lines, order, workspace_, {workspace_, 3});
    files::IntegerSort::Batch batch;
    std::vector<std::int64_t> numbers;
    for (common::Buffer text; numbers.size() < 25'000; text.clear()) {
      for (auto count = 1 + random.below(900); count > 0; --count) {
        const std::int64_t number = static_cast<std::int64_t>(random.next()) % spread;
        text.append(std::to_string(numbers.emplace_back(number >> random.below(3) * 8)) + '\n');
      }
      ASSERT_TRUE(integers.prepare(text.view(), batch));
      integers.add(batch);
    }
    files::SortStats stats;
    integers.finish(to_output(), stats);
    spilled += stats.runs > 0;

    std::sort(numbers.begin(), numbers.end());
    if (order.unique) numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
    if (lines.descending) std::reverse(numbers.begin(), numbers.end());
    std::string expected;
    for (const std::int64_t number : numbers) expected.append(std::to_string(number)) += '\n';
    EXPECT_TRUE(output_ == expected) << seed;
  }
  EXPECT_GT(spilled, 5);
}

TEST_F(SortEngine, ClosesEachSpillFileAsSoonAsItIsRead) {
  const std::string run(4000, '\0');  // Empty records.
  files::SortBudget budget(workspace_, 1000);
  budget.batch_bytes = 1 << 20;
  std::vector<files::Run> runs(2);
  {
    files::RunFiles on_disk(workspace_, budget);
    for (files::Run& written : runs) on_disk.append(written, run.size(), run);
  }
  ASSERT_EQ(runs[0].ranges.size(), 8U);
  const std::weak_ptr first = runs[0].ranges.front().file;
  const std::weak_ptr last = runs[0].ranges.back().file;
  std::string buffer(700, ' ');
  std::vector<files::RunCursor> readers;
  for (files::Run& written : runs) {
    EXPECT_FALSE(first.expired());
    readers.emplace_back(std::move(written.ranges), std::span(buffer).first(600));
    ASSERT_TRUE(readers.back().next_segment<files::SortRecord>(0));
  }
  EXPECT_TRUE(first.expired());
  EXPECT_FALSE(last.expired());
}

}  // namespace
}  // namespace test
