// The verbs, as their users see them.

#include "linhash/commands/IndexCommand.hpp"
#include "tests/linhash/index/Schemes.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/MemoryFileSystem.hpp"
#include "tests/support/Terminal.hpp"

namespace test {
namespace {

using linhash::index::kIndexCommand;
using Contents = MemoryFileSystem::Contents;

/// The number on the line "NAME: NUMBER" of standard output.
std::uint64_t number(const Outcome& outcome, const std::string& name) {
  return Outcome{.err = outcome.out}.stat(name);
}

std::string with_values(const std::string& keys) {
  std::string lines;
  for (const std::string& key : words_of(keys)) lines += key + "\tv\n";
  return lines;
}

class InMemory {
 protected:
  Outcome index(const std::string& arguments, std::string_view input = "") {
    return files_.run(kIndexCommand, words_of(arguments), input);
  }

  MemoryFileSystem files_;
};

class Verbs : public SchemeTest, protected InMemory {
 protected:
  void SetUp() override { ASSERT_EQ(index("create f --scheme " + scheme_name()), prints("")); }
};

TEST_P(Verbs, AKeyHasManyValues) {
  EXPECT_EQ(index("insert f a 1"), prints(""));
  EXPECT_EQ(index("insert f", "a\t2\n  \r\nb\t\na\t1\n-5\tx\ty\n\tempty key\n"), prints(""));
  EXPECT_EQ(index("get f a"), prints("a\t1\na\t2\na\t1\n"));
  EXPECT_EQ(index("get f -5"), prints("-5\tx\\ty\n"));
  EXPECT_EQ(files_.run(kIndexCommand, {"get", "f", ""}), prints("\tempty key\n"));
  EXPECT_EQ(index("get f", "b\nnone\nb\n"), (Outcome{1, "b\t\nb\t\n"}));
  EXPECT_EQ(index("get f " + std::string(5000, 'k')), Outcome{1});

  EXPECT_EQ(index("remove f a 1"), prints(""));
  EXPECT_EQ(index("remove f a 3"), Outcome{1});
  EXPECT_EQ(index("get f a"), prints("a\t2\na\t1\n"));
  EXPECT_EQ(index("insert f --replace", "a\t3\nc\t4\na\t5\n"), prints(""));
  EXPECT_EQ(index("remove f", "none\nb\t\n-5\n\tempty key"), Outcome{1});
  EXPECT_EQ(sorted_lines(index("scan f").out), (Words{"a\t5", "c\t4"}));
  EXPECT_EQ(index("check f"), prints("ok\n"));
  EXPECT_EQ(index("drop f"), prints(""));
  EXPECT_TRUE(files_.contents().empty());
}

TEST_P(Verbs, AnyBytesSurviveScanAndInsert) {
  common::Random random(3);
  const Words pieces = {"\t",   "\n",   "\r",           "\\",         "x41",
                        "é",    "\xE9", "\xEF\xBB\xBF", "\x1F\x8B",   " ",
                        "\x7F", "😀",    "\xF0\x9F",     "plain text", std::string(1, '\0')};
  const auto text = [&] {
    std::string bytes;
    for (std::uint64_t i = random.below(6); i > 0; --i)
      bytes += pieces[random.below(pieces.size())];
    return bytes;
  };
  index("create g");
  for (int i = 0; i < 80; ++i) {
    // Operands are taken as they are. Each line is read back as the first of its input.
    const std::string key = text();
    const std::string value = text();
    if (contains(key + value, pieces.back())) continue;
    ASSERT_EQ(files_.run(kIndexCommand, {"insert", "f", key, value}), prints(""));
    ASSERT_EQ(index("insert g", index("scan f").out), prints(""));
    ASSERT_EQ(files_.run(kIndexCommand, {"remove", "g", key, value}), prints(""));
    ASSERT_EQ(index("remove f", index("scan f").out), prints(""));
  }
  EXPECT_EQ(index("insert f", "\\x00\\xC3\\xa9\\x41\t\\t\\n\\r\\\\ 12345678\\xff\n"), prints(""));
  EXPECT_EQ(index("scan f"), prints("\\x00éA\t\\t\\n\\r\\\\ 12345678\\xff\n"));
}

TEST_P(Verbs, ABadLineIsNamedAndChangesNothing) {
  index("insert f a 1");
  const Contents before = files_.contents();
  const std::string good = entry_lines(0, 1000);
  EXPECT_TRUE(
      fails(index("insert f --cache 0", good + "b 2\n"), 2, "line 1001: expected KEY<TAB>"));
  EXPECT_TRUE(
      fails(index("insert f", "b\tC:\\dir\n"), 2, "line 1: '\\d' is not one of the escapes"));
  for (const char* escape : {"\\", "\\x", "\\x4", "\\x4g", "\\x-1"}) {
    EXPECT_TRUE(fails(index("remove f", std::string("a\n\n") + escape), 2, "line 3: ")) << escape;
  }
  EXPECT_TRUE(fails(index("insert f", good + std::string(1025, 'k') + "\tv"), 2, "limit is 1024"));
  EXPECT_TRUE(fails(index("get f", "a\t1\n"), 2, "line 1: expected only a key"));
  EXPECT_TRUE(fails(index("insert f b"), 2, "a VALUE has to follow"));
  EXPECT_TRUE(fails(index("create f"), 2, "f already exists"));
  EXPECT_EQ(index("remove f none"), Outcome{1});
  EXPECT_TRUE(files_.contents() == before);
}

TEST_P(Verbs, IndexesATableByAColumn) {
  const std::string table = "\xEF\xBB\xBFid;City\r\n1;\"Lima\"\r\n2;\"a;\"\"b\nc\"\r\n3;Lima\r\n4;";
  EXPECT_EQ(index("insert f --from - --key city", table), prints(""));
  EXPECT_EQ(index("get f", "Lima\na;\"b\\nc\n"),
            prints("Lima\t1;\"Lima\"\nLima\t3;Lima\na;\"b\\nc\t2;\"a;\"\"b\\nc\"\n"));
  EXPECT_EQ(index("insert f --from - --key 2 --no-header --replace", "9,Lima\n"), prints(""));
  EXPECT_EQ(index("get f Lima"), prints("Lima\t9,Lima\n"));
  EXPECT_EQ(index("insert f --from - --key id", "id,City\n"), prints(""));
  EXPECT_EQ(index("insert f --from - --key 2 --no-header", ""), prints(""));

  EXPECT_TRUE(fails(index("insert f --from - --key town", table), 2, "City"));
  EXPECT_TRUE(fails(index("insert f --from - --key a", "a,b\n1,2\n3\n"), 2, "line 3"));
  EXPECT_TRUE(fails(index("insert f --from - --key a", "a\n1\n" + std::string(2000, 'k')), 2,
                    "line 3: the key has 2000 bytes"));
  EXPECT_TRUE(fails(index("insert f --from t.csv"), 2, "--from and --key go together"));
  EXPECT_TRUE(fails(index("insert f --no-header"), 2, "need --from"));
  EXPECT_EQ(number(index("stats f"), "entries"), 3U);
}

TEST_P(Verbs, OpensTheFileThatVersionOneWrote) {
  const std::string folder = source_path("tests/golden/index/");
  MemoryFileSystem files(Contents{{"f", read_file(folder + scheme_name() + ".idx")}});
  const std::string entries = read_file(folder + "entries.tsv");
  EXPECT_EQ(files.run(kIndexCommand, {"check", "f"}), prints("ok\n"));
  EXPECT_EQ(sorted_lines(files.run(kIndexCommand, {"scan", "f"}).out), sorted_lines(entries));
  EXPECT_EQ(files.run(kIndexCommand, {"insert", "f"}, entry_lines(0, 300)), prints(""));
  EXPECT_EQ(files.run(kIndexCommand, {"remove", "f"}, entries), prints(""));
  EXPECT_EQ(files.run(kIndexCommand, {"check", "f"}), prints("ok\n"));
}

INSTANTIATE_FOR_SCHEMES(Verbs);

class IndexCommand : public testing::Test, protected InMemory {};

TEST_F(IndexCommand, FollowsTheTextbooksExtendibleExample) {
  index("create f --scheme extendible --hash identity --buckets 4 --bucket-entries 4");
  index("insert f", with_values("4 12 32 16 1 5 21 13 10 15 7 19 20 9"));
  EXPECT_EQ(index("print f"), prints("extendible hashing, global depth 3, directory slots 8\n"
                                     "    000 depth 3 | 32 16 |\n"
                                     "    001 depth 3 | 1 9 |\n"
                                     "    010 depth 2 | 10 |\n"
                                     "    011 depth 2 | 15 7 19 |\n"
                                     "    100 depth 3 | 4 12 20 |\n"
                                     "    101 depth 3 | 5 21 13 |\n"
                                     "    110 same as 010\n"
                                     "    111 same as 011\n"));
  index("remove f", "32\n16\n1\n9\n");
  EXPECT_EQ(index("print f"), prints("extendible hashing, global depth 2, directory slots 4\n"
                                     "    00 depth 2 | 4 12 20 |\n"
                                     "    01 depth 2 | 5 21 13 |\n"
                                     "    10 depth 2 | 10 |\n"
                                     "    11 depth 2 | 15 7 19 |\n"));
  EXPECT_TRUE(fails(index("insert f", "1\tv\nid\tv\n"), 2, "line 2: the key 'id' is not a 64-bit"));
  EXPECT_EQ(index("get f id"), Outcome{1});
}

TEST_F(IndexCommand, PrintSaysWhenTheGuardMadeAnOverflowPage) {
  index("create f --scheme extendible --hash identity --bucket-entries 2");
  index("insert f", with_values("7 7 7"));
  EXPECT_EQ(index("print f").err, "");
  index("create g --scheme extendible --hash identity --bucket-entries 2");
  index("insert g", with_values("128 256 512"));
  EXPECT_TRUE(
      contains(index("print g").err, "the guard against skew gave 1 bucket overflow pages"));
}

TEST_F(IndexCommand, LinearHashingSplitsAboveTheMaximumAndMergesBelowTheMinimum) {
  index("create f --hash identity --bucket-entries 2 --buckets 2 --min-load 0.5 --max-load 1");
  index("insert f", with_values("0 4 8 1"));
  EXPECT_EQ(index("print f"),
            prints("linear hashing, level 0, next 0\n--> 0 | 8 || 0 4 |\n    1 | 1 |\n"));
  index("insert f 6 v");
  EXPECT_EQ(index("print f"), prints("linear hashing, level 0, next 1\n"
                                     "    00 | 4 || 8 0 |\n--> 01 | 1 |\n    10 | 6 |\n"));
  EXPECT_EQ(index("stats f"),
            prints("scheme: linear\nhash: identity\npage_size: 4096\nbucket_entries: 2\n"
                   "min_load: 0.5\nmax_load: 1\nentries: 5\nbuckets: 3\nlevel: 0\nnext: 1\n"
                   "load_factor: 0.833\npages: 6\ndirectory_pages: 1\nbucket_pages: 4\n"
                   "overflow_pages: 1\nvalue_pages: 0\nfree_pages: 0\nfile_bytes: 24576\n"
                   "longest_chain: 2\nchains_of_1: 2\nchains_of_2: 1\n"));
  index("remove f", "8\n1\n");
  EXPECT_EQ(number(index("stats f"), "buckets"), 3U);
  index("remove f 4");
  EXPECT_EQ(index("print f"),
            prints("linear hashing, level 0, next 0\n--> 0 | 0 6 |\n    1 | |\n"));
}

TEST_F(IndexCommand, StaticHashingTakesAnyNumberOfBuckets) {
  index("create f --scheme static --hash identity --buckets 3");
  index("insert f", with_values("5 3 8"));
  EXPECT_EQ(index("print f"), prints("static hashing\n    0 | 3 |\n    1 | |\n    2 | 5 8 |\n"));
  index("create g --scheme static");
  EXPECT_EQ(number(index("stats g"), "buckets"), 128U);
  EXPECT_EQ(number(index("stats g"), "pages"), 1U);
}

TEST_F(IndexCommand, RefusesBadSettingsAndOtherFiles) {
  for (const char* options : {"--scheme btree", "--page-size 1000", "--page-size 128K",
                              "--buckets 0", "--buckets 3 --scheme extendible", "--min-load 0.9",
                              "--max-load 0", "--hash md5", "--bucket-entries 0"}) {
    EXPECT_TRUE(fails(index(std::string("create f ") + options), 2, words_of(options)[0]));
  }
  EXPECT_TRUE(fails(index("insert f a b"), 2, "cannot open f"));
  EXPECT_TRUE(files_.contents().empty());

  index("create f");
  Contents others = {
      {"empty", ""}, {"text", entry_lines(0, 500)}, {"newer", files_.contents()["f"]}};
  others["newer"][8] = 2;
  MemoryFileSystem files(others);
  for (const char* verb :
       {"insert", "get", "remove", "scan", "print", "stats", "compact", "drop"}) {
    EXPECT_TRUE(fails(files.run(kIndexCommand, {verb, "empty"}), 2, "empty is not an index"));
    EXPECT_TRUE(fails(files.run(kIndexCommand, {verb, "text"}), 2, "text is not an index"));
    EXPECT_TRUE(fails(files.run(kIndexCommand, {verb, "newer"}), 2, "has format version 2"));
  }
  EXPECT_TRUE(fails(files.run(kIndexCommand, {"create", "empty"}), 2, "already exists"));
  EXPECT_TRUE(files.contents() == others);
}

TEST_F(IndexCommand, EscapesAByteAtAnyPlaceOfTextOfAnyLength) {
  std::string pairs;
  std::string keys;
  for (std::size_t size = 1; size < 40; ++size) {
    for (std::size_t at = 0; at < size; ++at) {
      const std::string text = std::string(at, 'a') +
                               Words{"\\t", "\\\\", "\\x7f", "\\xff"}[at % 4] +
                               std::string(size - at - 1, 'b');
      pairs.append(text).append("\t").append(text) += '\n';
      keys.append(text) += '\n';
    }
  }
  index("create f");
  index("insert f", pairs);
  EXPECT_EQ(index("get f", keys), prints(pairs));
}

TEST_F(IndexCommand, AnswersManyKeysInOrderThoughOneHasAFarLongerValue) {
  std::string pairs;
  std::string keys;
  std::string expected;
  const std::string long_pair = "hot\t" + std::string(400'000, 'h') + '\n';
  for (int i = 0; i < 90'000; ++i) {
    const std::string key = std::to_string(i * 7919 % 90'001);
    keys.append(key) += '\n';
    if (i % 9 != 0) {
      for (std::string* text : {&pairs, &expected})
        text->append(key).append("\t").append(key) += "v\n";
    }
    if (i % 10'000 == 0) {
      keys += "hot\n";
      expected += long_pair;
    }
  }
  index("create f");
  index("insert f", pairs + long_pair);
  for (const std::string cache : {"4M", "1G"}) {
    EXPECT_TRUE(index("get f --cache " + cache, keys) == (Outcome{1, expected})) << cache;
  }
}

TEST_F(IndexCommand, ReadsLongChainsOnceForManyKeys) {
  const std::string value(400, 'v');
  std::string pairs;
  std::string keys;
  for (int i = 0; i < 4000; ++i) {
    keys.append(std::to_string(i)) += '\n';
    pairs.append(std::to_string(i)).append("\t").append(value) += '\n';
  }
  index("create f --scheme static --buckets 4");
  index("insert f", pairs);
  const Outcome outcome = index("get f --cache 4M --stats", keys);
  EXPECT_TRUE(outcome.out == pairs);
  EXPECT_LT(outcome.stat("pages_read"), 2 * number(index("stats f"), "pages"));
}

TEST_F(IndexCommand, WorkloadComparesTheSchemes) {
  const Outcome outcome = index("workload --keys 2000 --operations 200");
  const Words rows = split(outcome.out);
  ASSERT_EQ(rows.size(), 1 + 3 * 4 * 3U) << outcome;
  std::map<std::string, std::pair<double, double>> io;
  for (const std::string& row : std::span(rows).subspan(1)) {
    const Words cells = words_of(row);
    io[cells[0] + ' ' + cells[1] + ' ' + cells[2]] = {std::stod(cells[4]), std::stod(cells[5])};
  }
  EXPECT_EQ(io.at("zipf read-only linear").second, 0);
  EXPECT_GT(io.at("zipf no-delete linear").second, 0.1);
  EXPECT_LT(io.at("uniform read-only static").first, 2);
  EXPECT_GT(io.at("multiples-of-256 read-only static").first, 10);
  EXPECT_TRUE(files_.contents().empty());
}

TEST(IndexProgram, AnIndexManyTimesItsCacheWorksWithinIt) {
  const TempDir dir;
  const Outcome outcome = shell(R"sh(
      I='linhash.exe index'; $I create f
      seq 100000 | sed "s/$/$tab$(printf %0300d 0)/" > pairs
      $I insert f --cache 2M --stats < pairs 2> insert
      cut -f1 pairs | $I get f --cache 2M --stats 2> get | cmp - pairs &&
      cut -f1 pairs | $I get f | cmp - pairs && $I check f && $I get f 77777 --stats > /dev/null)sh",
                                dir);
  EXPECT_EQ(outcome.out, "ok\n") << outcome;
  EXPECT_LE(outcome.stat("pages_read"), 6U);
  EXPECT_GT(dir.read("f").size(), 30'000'000U);
  if (SANITIZED) return;
  for (const char* verb : {"insert", "get"}) {
    EXPECT_LT(Outcome{.err = dir.read(verb)}.stat("peak_rss_bytes"), (2 + 16) << 20) << verb;
  }
}

TEST(IndexProgram, EndsQuietlyAtAClosedPipeAndReportsOtherWriteErrors) {
  EXPECT_EQ(shell(R"sh(
      I='linhash.exe index'; $I create f; seq 200000 | sed "s/$/${tab}value/" | $I insert f
      $I scan f | head -1 | lines; echo $?; make_full full; $I scan f 2>&1 >> full; echo $?)sh",
                  TempDir()),
            prints("1\n0\nError: cannot write standard output: File too large\n2\n"));
}

TEST(IndexProgram, AnswersEachKeyAsItIsTypedAndHoldsNoLockBetween) {
  const TempDir dir;
  const Words index = {"linhash.exe", "index"};
  run(index + Words{"create", dir.path("f")});
  Terminal terminal(index + Words{"get", dir.path("f")});
  for (const std::string value : {"first", "second"}) {
    EXPECT_EQ(run(index + Words{"insert", "--replace", dir.path("f"), "k", value}).status, 0);
    terminal.type("k\n");
    EXPECT_TRUE(terminal.shows(value));
  }
  terminal.type("\x04");
  EXPECT_EQ(terminal.wait(), 0);
}

}  // namespace
}  // namespace test
