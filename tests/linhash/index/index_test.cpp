// The library, against a model.

#include <cmath>
#include <map>
#include <optional>
#include <set>

#include "common/Error.hpp"
#include "linhash/index/Inspector.hpp"
#include "linhash/index/batch/Removal.hpp"
#include "tests/linhash/index/Schemes.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace test {
namespace {

using namespace linhash::index;
using common::Access;
using common::Random;
using Values = std::multiset<std::string>;
using Model = std::map<std::string, Values>;

class Library : public SchemeTest {
 protected:
  /// Pages of 512 bytes in the smallest pool.
  void create(Settings settings = {.page_bytes = 512}) {
    settings.scheme = GetParam();
    if (GetParam() == SchemeKind::kStatic) settings.initial_buckets *= 16;
    if (index_) index().destroy();
    index_.reset();
    index_ = std::make_unique<Index>(workspace_, "f", Access::kCreate, settings);
    model_.clear();
    reopen();
  }
  void reopen() {
    index().commit();
    index_.reset();
    index_ = std::make_unique<Index>(workspace_, "f", Access::kWrite);
  }
  Index& index() { return *index_; }
  Statistics statistics() { return Inspector(index()).statistics(); }
  std::size_t file_bytes() { return files_.contents()["f"].size(); }

  void insert(const std::string& key, const std::string& value) {
    index().insert(key, value);
    model_[key].insert(value);
  }

  void expect_as_model() {
    EXPECT_EQ(index().pool().pinned_pages(), 0U);
    Inspector(index()).check();
    Model found;
    index().scan([&](auto key, auto value) { found[std::string(key)].emplace(value); });
    std::erase_if(model_, [](const auto& entry) { return entry.second.empty(); });
    EXPECT_TRUE(found == model_);
  }

  void read_one(const std::string& key) {
    const Values& expected = model_[key];
    const auto one = index().search(key);
    ASSERT_TRUE(one ? expected.contains(*one) : expected.empty()) << key;
    Values all;
    ASSERT_EQ(index().scan(key, [&](auto, auto value) { all.emplace(value); }), expected.size());
    ASSERT_TRUE(all == expected) << key;
  }

  void remove_some(const std::string& key, const std::string& value, Random& random) {
    Values& values = model_[key];
    const std::uint64_t kind = random.below(20);
    if (kind == 0) {
      ASSERT_EQ(index().remove(key), std::exchange(values, {}).size());
    } else if (kind == 1) {
      index().replace(key, value);
      values = {value};
    } else {
      const std::string victim = kind < 12 && !values.empty() ? *values.rbegin() : value;
      const auto copy = values.find(victim);
      ASSERT_EQ(index().remove(key, victim), copy != values.end());
      if (copy != values.end()) values.erase(copy);
    }
  }

  MemoryFileSystem files_;
  common::StoreWorkspace workspace_{{.files = files_, .budget_bytes = 0}};
  std::unique_ptr<Index> index_;
  Model model_;
};

std::string random_value(Random& random) {
  // Around the longest that a cell holds, and over several pages, now and then.
  const std::uint64_t kind = random.below(40);
  const std::uint64_t size = kind == 0  ? random.below(1600)
                             : kind < 4 ? 140 + random.below(30)
                                        : random.below(12);
  std::string value(size, static_cast<char>(random.below(3)));
  return value;
}

TEST_P(Library, AgreesWithAModelUnderEachDistributionAndMix) {
  struct Keys {
    Settings settings;
    std::uint64_t (*draw)(Random&);
  };
  const auto uniform = [](Random& random) { return random.below(1000); };
  const auto zipf = [](Random& random) { return std::uint64_t(std::pow(1000, random.fraction())); };
  const auto multiples = [](Random& random) { return 256 * random.below(300); };
  const std::vector<Keys> distributions = {
      {{.page_bytes = 512}, uniform},
      {{.page_bytes = 512}, zipf},
      {{.hash = HashKind::kIdentity, .page_bytes = 512}, multiples},
      {{.page_bytes = 512, .initial_buckets = 4, .bucket_entries = 2}, uniform},
  };
  // Percentages of reads and inserts: read-only, read-mostly, read-write, no-delete, and purge.
  const std::vector<std::pair<std::uint64_t, std::uint64_t>> mixes = {
      {50, 50}, {100, 0}, {90, 5}, {34, 33}, {10, 5}};

  Random random(6);
  for (const Keys& keys : distributions) {
    create(keys.settings);
    for (const auto& [reads, inserts] : mixes) {
      for (int step = 1; step <= (SANITIZED ? 1000 : 2000) && !HasFailure(); ++step) {
        const std::string key = std::to_string(keys.draw(random));
        const std::uint64_t choice = random.below(100);
        if (choice < reads) {
          read_one(key);
        } else if (choice < reads + inserts) {
          insert(key, random_value(random));
        } else {
          remove_some(key, random_value(random), random);
        }
        if (step % 250 == 0) expect_as_model();
        if (step % 700 == 0) reopen();
      }
    }
  }
}

TEST_P(Library, KeepsItsInvariantsAfterEveryChange) {
  const bool any_count = GetParam() != SchemeKind::kExtendible;
  create({.page_bytes = 512, .initial_buckets = any_count ? 3U : 2U, .bucket_entries = 3});
  Random random(7);
  for (int step = 0; step < 900 && !HasFailure(); ++step) {
    const std::string key = std::to_string(random.below(60));
    if (random.below(10) < (step < 300 ? 8 : 1)) {
      insert(key, random_value(random));
    } else {
      remove_some(key, "", random);
    }
    expect_as_model();
  }
}

TEST_P(Library, BatchesDoWhatTheirOperationsWouldOneByOne) {
  Random random(8);
  for (const std::size_t cache : {0U, 256U << 10, 4U << 20}) {
    create();
    const common::StoreWorkspace workspace{{.files = files_, .budget_bytes = cache}};
    const auto draw = [&] { return std::to_string(random.below(1 + random.below(3000))); };
    Batch batch(workspace, index().settings());
    for (const bool replace : {false, true, false}) {
      for (int i = 0; i < 2500; ++i) {
        const std::string key = draw();
        const std::string value = random_value(random);
        batch.add_entry(key, value);
        if (replace) model_[key].clear();
        model_[key].insert(value);
      }
      batch.insert_into(index(), replace);
      reopen();
      expect_as_model();
    }

    Words expected_keys;
    std::uint64_t absent = 0;
    for (int i = 0; i < 4000; ++i) {
      const std::string key = draw();
      batch.add_key(key);
      expected_keys.insert(expected_keys.end(), model_[key].size(), key);
      absent += model_[key].empty();
    }
    Words keys;
    const auto note_key = [&](std::string_view key, std::string_view value) {
      EXPECT_TRUE(model_[keys.emplace_back(key)].contains(std::string(value)));
    };
    EXPECT_EQ(batch.look_up_in(index(), note_key), std::exchange(absent, 0));
    EXPECT_TRUE(keys == expected_keys);

    for (int i = 0; i < 6000; ++i) {
      const std::string key = draw();
      Values& values = model_[key];
      if (random.below(30) == 0) {
        batch.add_request({key});
        absent += std::exchange(values, {}).empty();
      } else {
        const std::string value = values.empty() || i % 3 == 0 ? "" : *values.rbegin();
        batch.add_request({key, value});
        absent += values.extract(value).empty();
      }
    }
    EXPECT_EQ(remove_all(batch, index(), workspace), absent);
    expect_as_model();
  }
}

TEST_P(Library, ManyReadersAnswerABatchInItsOrder) {
  create();
  const auto key_of = [](std::uint64_t number) { return std::to_string(number).append(60, 'k'); };
  for (std::uint64_t i = 0; i < 2000; ++i) insert(key_of(i), std::to_string(i));
  index().commit();
  index_.reset();
  // With two threads, the keys are enough for their memory to be discarded as they are answered.
  for (const std::size_t threads : {2U, 3U, 4U}) {
    if (threads == 2 && GetParam() != SchemeKind::kLinear) continue;
    const common::StoreWorkspace workspace{
        {.files = files_, .budget_bytes = (threads == 2 ? 64U : 5U) << 20, .threads = threads}};
    Index reader(workspace, "f", Access::kRead);
    Batch batch(workspace, reader.settings());
    Random random(threads);
    std::string expected;
    for (int i = 0; i < (threads == 2 ? 120'000 : 25'000); ++i) {
      const std::uint64_t number = random.below(2000);
      batch.add_key(key_of(number));
      expected.append(key_of(number)).append(std::to_string(number));
    }
    std::string found;
    EXPECT_EQ(
        batch.look_up_in(reader, [&](auto key, auto value) { found.append(key).append(value); }),
        0U);
    EXPECT_TRUE(found == expected) << threads;
  }
}

TEST_P(Library, GrowsAndShrinksBackAndReusesPages) {
  create();
  const Statistics empty = statistics();
  const std::size_t empty_bytes = file_bytes();
  const auto fill = [&] {
    for (int i = 1; i < 4000; ++i) insert(std::to_string(i), std::string(i % 50 ? 9 : 900, 'v'));
  };
  const auto drain = [&] {
    for (int i = 1; i < 4000; ++i) ASSERT_EQ(index().remove(std::to_string(i)), 1U);
    std::erase_if(model_, [](const auto& entry) { return entry.first != "0"; });
  };
  insert("0", "stays");
  fill();
  reopen();
  const std::size_t full_bytes = file_bytes();
  if (GetParam() != SchemeKind::kStatic) {
    EXPECT_GT(statistics().header.buckets, 150U);
    EXPECT_LE(statistics().chains.rbegin()->first, 3U);
  }

  drain();
  reopen();
  EXPECT_EQ(statistics().header.buckets, empty.header.buckets);
  EXPECT_EQ(statistics().header.pages - statistics().header.free_pages, 3U);
  fill();
  reopen();
  expect_as_model();
  EXPECT_EQ(file_bytes(), full_bytes);

  drain();
  compact(index(), workspace_);
  reopen();
  expect_as_model();
  EXPECT_EQ(file_bytes(), 3 * 512U);
  index().remove("0");
  reopen();
  EXPECT_EQ(file_bytes(), empty_bytes);
}

TEST_P(Library, SkewGoesToChainsAndLeavesTheDirectorySmall) {
  create({.hash = HashKind::kIdentity, .page_bytes = 512});
  for (int i = 0; i < 20'000; ++i) insert(std::to_string(256 * i), "v");
  expect_as_model();
  EXPECT_GT(statistics().overflow_pages, 500U);
  EXPECT_LT(statistics().directory_pages, statistics().bucket_pages / 6);

  create();
  const int copies = SANITIZED ? 50'000 : 1'000'000;
  for (int i = 0; i < copies; ++i) index().insert("k", "v");
  reopen();
  EXPECT_LE(statistics().directory_pages, 3U);
  EXPECT_EQ(statistics().overflow_pages + 1, statistics().bucket_pages);
  reopen();
  const std::uint64_t reads = index().pool().counts().reads;
  for (int i = 0; i < 200; ++i) index().insert("k", "more");
  EXPECT_LE(index().pool().counts().reads - reads, 8U);
  EXPECT_EQ(index().remove("k"), copies + 200U);
  expect_as_model();
}

TEST_P(Library, HoldsKeysAndValuesUpToTheLimits) {
  for (const std::uint32_t page_bytes : {512U, 4096U, 65536U}) {
    create({.page_bytes = page_bytes});
    const std::string longest(page_bytes / 4, 'k');
    const std::size_t cell = max_cell_bytes(page_bytes) - Cell::kOverheadBytes;
    const std::size_t payload = payload_bytes(page_bytes);
    for (const std::size_t size : {0UL, cell, cell + 1, payload, payload + 1, 1UL << 20}) {
      insert("", std::string(size, 'a'));
      insert(longest, std::string(size, 'b'));
    }
    reopen();
    expect_as_model();
    EXPECT_THROW(index().insert(longest + 'k', ""), common::InputError);
    EXPECT_THROW(index().insert("", std::string(kMaxValueBytes + 1, 'a')), common::InputError);
  }
}

TEST_P(Library, ForgetsWhatIsNotCommittedAndWipesWhatIsRemoved) {
  create();
  for (int i = 0; i < 500; ++i) insert(std::to_string(i), i % 2 ? "plain" : "secret");
  insert("0", std::string(2000, '.') + "secret");
  reopen();
  const auto committed = files_.contents();
  for (int i = 0; i < 2000; ++i) index().replace(std::to_string(i), "never");
  ASSERT_TRUE(files_.contents() != committed);
  index_.reset();
  EXPECT_TRUE(files_.contents() == committed);

  index_ = std::make_unique<Index>(workspace_, "f", Access::kWrite);
  for (int i = 0; i < 500; i += 2) index().remove(std::to_string(i));
  reopen();
  EXPECT_TRUE(contains(files_.contents()["f"], "plain"));
  EXPECT_FALSE(contains(files_.contents()["f"], "secret"));
}

INSTANTIATE_FOR_SCHEMES(Library);

}  // namespace
}  // namespace test
