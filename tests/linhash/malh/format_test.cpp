// The same files and output as the course's programs.

#include <bit>
#include <deque>
#include <set>

#include "common/bytes/Bytes.hpp"
#include "linhash/malh/ChoiceVector.hpp"
#include "linhash/malh/ValueHash.hpp"
#include "tests/linhash/malh/Malh.hpp"
#include "tests/support/FaultyFileSystem.hpp"

namespace test {
namespace {

using common::Random;
using linhash::malh::ChoiceVector;
using linhash::malh::hash_value;

class MalhGolden : public Malh, public testing::WithParamInterface<std::string> {
 protected:
  static std::string folder() { return source_path("tests/golden/malh/") + GetParam() + '/'; }
  static std::string golden(const std::string& name) { return read_file(folder() + name); }
  static bool has(const std::string& name) {
    return std::ranges::count(list_directory(folder()), name) > 0;
  }

  void expect_golden_reports() {
    EXPECT_EQ(malh({"stats", "R"}), prints(golden("stats_loaded.out")));
    EXPECT_EQ(malh({"dump", "R"}), prints(golden("dump.out")));
    const Words queries = split(golden("queries.txt"));
    const Words answers = list_directory(folder() + "queries");
    ASSERT_EQ(queries.size(), answers.size());
    for (const std::string& answer : answers) {
      const std::string& query = queries.at(std::stoul(answer) - 1);
      const Outcome outcome = malh({"select", "R", query});
      EXPECT_EQ(outcome, prints(outcome.out));
      EXPECT_EQ(sorted_lines(outcome.out), split(golden("queries/" + answer))) << query;
    }
  }
};

TEST_P(MalhGolden, IsTheCoursesInBothDirections) {
  EXPECT_EQ(malh(Words{"create", "R"} + split(golden("create.args"))),
            prints(golden("create.out")));
  EXPECT_EQ(malh({"stats", "R"}), prints(golden("stats_empty.out")));
  const Contents empty = contents();
  const Outcome inserted = malh({"insert", "R"}, golden("tuples.txt"));
  expect_golden_reports();
  if (!has("files")) return;

  EXPECT_EQ(inserted, prints(golden("hashes.txt")));
  reset(empty);
  EXPECT_EQ(malh({"insert", "-q", "-v", "R"}, golden("tuples.txt")),
            prints(golden("insert_v.out")));
  Contents theirs;
  for (const char* name : {"R.info", "R.data", "R.ovflow"}) {
    theirs[name] = golden(std::string("files/") + name);
  }
  EXPECT_TRUE(contents() == theirs);
  reset(theirs);
  expect_golden_reports();
}

/// The folders of tests/golden/malh.
Words golden_folders() {
  Words names = list_directory(source_path("tests/golden/malh"));
  std::erase_if(names, [](const std::string& name) { return contains(name, "."); });
  return names;
}

INSTANTIATE_TEST_SUITE_P(Golden, MalhGolden, testing::ValuesIn(golden_folders()),
                         [](const auto& test) { return test.param; });

TEST_F(Malh, HashesAreTheCourses) {
  const Words rows = split(read_file(source_path("tests/golden/malh/hash_vectors.tsv")));
  ASSERT_GT(rows.size(), 20U);
  for (const std::string& row : std::span(rows).subspan(1)) {
    const Words cells = split(row, '\t');
    std::string value;
    for (std::size_t at = 0; at < cells[0].size(); at += 2) {
      value += static_cast<char>(std::stoi(cells[0].substr(at, 2), nullptr, 16));
    }
    EXPECT_EQ(hash_value(value), std::stoul(cells[1], nullptr, 16)) << row;
  }
  EXPECT_EQ(malh(words_of("hash 100 101 102 103 104 348 349 350")),
            prints(read_file(source_path("tests/golden/malh/handout_hashes.out"))));
}

TEST_F(Malh, FollowsTheHandoutsExample) {
  EXPECT_EQ(malh(words_of("create R 3 4 0,0:0,1:0,2:1,0:1,1:2,0")),
            prints(read_file(source_path("tests/golden/malh/small3/create.out"))));
  EXPECT_EQ(malh({"insert", "R", "-v"}, "100,abc,xyz\n"),
            prints("hash(100,abc,xyz) = 10100010 00101101 10001100 10110100\n100,abc,xyz -> 0\n"));
  EXPECT_TRUE(
      malh(words_of("create -v abc 4 6 0,31:"))
          .out.starts_with("#a=4, #p=8, d=3\ncv[0] is (0,31)\ncv[1] is (0,31)\ncv[2] is (1,31)\n"));
}

/// The course's rules, followed to the letter and without regard to speed.
class ModelRelation {
 public:
  ModelRelation(std::uint32_t attributes, std::size_t pages, const ChoiceVector& choice_vector)
      : attributes_(attributes), choice_vector_(choice_vector), data_(std::bit_ceil(pages)) {}

  void insert(const std::string& tuple) {
    store(tuple, bits_for(hash(tuple)));
    tuples_.push_back(tuple);
    if (tuples_.size() % (102 / attributes_) != 0) return;
    const std::uint32_t round = this->round();
    Words moving;
    for (Page* page = &data_[data_.size() - round]; page != nullptr; page = next(*page)) {
      moving = moving + split(std::exchange(page->text, ""), '\0');
    }
    data_.emplace_back();
    for (const std::string& moved : moving) store(moved, 2 * round - 1);
  }

  std::string data_file() const { return file_of(data_); }
  std::string overflow_file() const { return file_of(overflow_); }
  const Words& tuples() const { return tuples_; }

  /// The buckets, and their pages, that agree with each bit which a known value gives.
  std::pair<std::uint64_t, std::uint64_t> cost(const Words& query) {
    std::pair<std::uint64_t, std::uint64_t> total;
    for (std::uint32_t bucket = 0; bucket < data_.size(); ++bucket) {
      bool agrees = true;
      for (unsigned i = 0; (bits_for(bucket) >> i) != 0; ++i) {
        const auto [attribute, bit] = choice_vector_.entries[i];
        const std::string& value = query[attribute];
        agrees &= value == "?" || (hash_value(value) >> bit & 1) == (bucket >> i & 1);
      }
      if (!agrees) continue;
      ++total.first;
      for (Page* page = &data_[bucket]; page != nullptr; page = next(*page)) ++total.second;
    }
    return total;
  }

 private:
  struct Page {
    std::string text;
    std::int32_t next = -1;
  };

  std::uint32_t round() const { return static_cast<std::uint32_t>(std::bit_floor(data_.size())); }
  std::uint32_t hash(const std::string& tuple) const {
    return choice_vector_.hash(tuple, attributes_);
  }
  std::uint32_t bits_for(std::uint32_t hash) const {
    return hash % round() < data_.size() - round() ? 2 * round() - 1 : round() - 1;
  }
  Page* next(const Page& page) {
    return page.next < 0 ? nullptr : &overflow_[static_cast<std::size_t>(page.next)];
  }

  void store(const std::string& tuple, std::uint32_t bits) {
    Page* page = &data_[hash(tuple) & bits];
    for (; page->text.size() + tuple.size() + 1 > 1011; page = next(*page)) {
      if (page->next >= 0) continue;
      page->next = static_cast<std::int32_t>(overflow_.size());
      overflow_.emplace_back();
    }
    page->text.append(tuple) += '\0';
  }

  static std::string file_of(const std::deque<Page>& pages) {
    std::string file;
    for (const auto& [text, next] : pages) {
      std::string page(1024, '\0');
      common::store(&page[0], static_cast<std::int32_t>(text.size()));
      common::store(&page[4], next);
      common::store(&page[8], static_cast<std::int32_t>(std::ranges::count(text, '\0')));
      file += page.replace(12, text.size(), text);
    }
    return file;
  }

  std::uint32_t attributes_;
  ChoiceVector choice_vector_;
  std::deque<Page> data_;
  std::deque<Page> overflow_;
  Words tuples_;
};

TEST_F(Malh, RandomRelationsAgreeWithAModelAndAPlainScan) {
  for (std::uint64_t seed = 0; seed < (SANITIZED ? 12 : 48) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto attributes = static_cast<std::uint32_t>(seed % 12 == 11 ? 32 : 1 + seed % 6);
    std::string choice_vector;
    for (std::uint64_t i = seed % 5 == 0 ? 32 : random.below(8); i > 0; --i) {
      choice_vector += std::to_string(random.below(attributes)) + ',';
      choice_vector += std::to_string(random.below(32)) + ':';
    }
    const std::uint64_t pages = 1 + random.below(2) * random.below(20);
    create(attributes, pages, choice_vector);
    const Contents empty = contents();
    ModelRelation model(attributes, pages, ChoiceVector::parse(choice_vector, attributes));

    // Few different values make long chains, and their sizes leave gaps for later tuples.
    const std::uint64_t variety = 1 + random.below(seed % 2 == 0 ? 4 : 300);
    const std::uint64_t longest = random.below(3) == 0 ? 1000 / attributes - 4 : 12;
    const auto value = [&] {
      const std::uint64_t number = random.below(variety);
      if (number == 1 && attributes > 1) return std::string();
      return std::to_string(number) + std::string(common::mix_bits(number) % longest, 'x');
    };
    std::string all;
    for (std::uint64_t command = 0; command < 12; ++command) {
      std::string lines;
      for (std::uint64_t i = random.below(130); i > 0; --i) {
        Words values(attributes);
        std::ranges::generate(values, value);
        model.insert(joined(values));
        lines += joined(values) + '\n';
      }
      ASSERT_EQ(malh(words_of("insert R -q --cache 0"), lines), prints(""));
      all += lines;
    }
    const Contents in_many_commands = contents();
    EXPECT_TRUE(in_many_commands.at("R.data") == model.data_file());
    EXPECT_TRUE(in_many_commands.at("R.ovflow") == model.overflow_file());
    reset(empty);
    insert(all);
    EXPECT_TRUE(contents() == in_many_commands);
    reset(empty);
    ASSERT_EQ(malh(words_of("insert R -q --cache 0"), all), prints(""));
    EXPECT_TRUE(contents() == in_many_commands);

    for (int round = 0; round < 12; ++round) {
      Words query = split(model.tuples()[random.below(model.tuples().size())] + ',', ',');
      for (std::string& wanted : query) {
        const std::uint64_t kind = random.below(8);
        if (kind < 5) wanted = kind < 4 ? "?" : value();
      }
      Words expected = model.tuples();
      std::erase_if(expected, [&](const std::string& tuple) {
        return !std::ranges::equal(query, split(tuple + ',', ','), [](auto& wanted, auto& had) {
          return wanted == "?" || wanted == had;
        });
      });
      std::ranges::sort(expected);
      const Outcome outcome = malh({"select", "R", joined(query), "--stats"});
      EXPECT_TRUE(sorted_lines(outcome.out) == expected) << joined(query);
      EXPECT_EQ(std::pair(outcome.stat("buckets_read"), outcome.stat("pages_read")),
                model.cost(query));
    }
  }
}

TEST_F(Malh, SweepsPrintAndStoreTheSameWithFewCalls) {
  create(3, 1, "0,0:0,1:1,0");
  insert(malh(words_of("gendata 3000 3")).out);
  const Contents before = contents();
  const std::string tuples = malh(words_of("gendata 20000 3 3001")).out;
  const Outcome in_memory = malh(words_of("insert R -v"), tuples);
  for (const char* cache : {"64K", "256K"}) {
    MemoryFileSystem files(before);
    FaultyFileSystem counted(files);
    EXPECT_TRUE(counted.run(linhash::malh::kMalhCommand, {"insert", "R", "-v", "--cache", cache},
                            tuples) == in_memory);
    EXPECT_TRUE(files.contents() == contents()) << cache;
    // A tuple at a time, it would be more than one call for each.
    EXPECT_LT(counted.calls(), 12'000U) << cache;
  }
}

TEST_F(Malh, InputThatFitsInTheCacheNeedsNoTemporaryFile) {
  create(3, 1, "0,0:0,1:1,0");
  insert(malh(words_of("gendata 9000 3")).out);
  const std::string tuples = malh(words_of("gendata 1500 3 9001")).out;
  EXPECT_EQ(malh(words_of("insert -q R --cache 256K -T /nowhere"), tuples), prints(""));
  EXPECT_TRUE(contains(malh({"stats", "R"}).out, "#tuples:10500"));
}

TEST_F(Malh, APageTakesATupleUpToItsLastByteButOne) {
  create(1, 1, "");
  insert(std::string(989, 'a') + '\n' + std::string(21, 'b') + '\n' + std::string(20, 'c') + '\n' +
         std::string(1010, 'd'));
  EXPECT_TRUE(
      malh({"stats", "R"}).out.ends_with("[ 0]  (d0,2,1,0) -> (ov0,1,990,1) -> (ov1,1,1,-1)\n"));
}

TEST_F(Malh, AcceptsOverflowPagesThatNothingLinksTo) {
  create(2, 1, "");
  Contents files = contents();
  files["R.ovflow"] = files["R.data"];
  reset(files);
  insert("a," + std::string(600, 'x') + "\nb," + std::string(600, 'y'));
  EXPECT_TRUE(malh({"stats", "R"}).out.ends_with("(d0,1,409,1) -> (ov1,1,409,-1)\n"));
}

TEST_F(Malh, GendataIsTheSameEverywhere) {
  EXPECT_EQ(malh(words_of("gendata 3 3")),
            prints("1,caravan,satchel\n2,olive,canoe\n3,robin,barley\n"));
  EXPECT_EQ(malh(words_of("gendata 2 2 -1 7")), prints("-1,mosaic\n0,bramble\n"));
  EXPECT_EQ(malh(words_of("gendata 2 1 2147483647")), prints("2147483647\n2147483648\n"));
  EXPECT_TRUE(fails(malh(words_of("gendata 2 1 9223372036854775807")), 1, "FIRST_ID"));

  std::set<std::string> words;
  for (const std::string& line : split(malh(words_of("gendata 5000 2")).out)) {
    words.insert(line.substr(line.find(',') + 1));
  }
  EXPECT_EQ(words.size(), 251U);
}

}  // namespace
}  // namespace test
