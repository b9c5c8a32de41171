// --explain and --html. tests/viewer/malh_test.py looks at the pages.

#include <map>

#include "tests/linhash/malh/Malh.hpp"
#include "tests/support/FaultyFileSystem.hpp"

namespace test {
namespace {

class MalhExplain : public Malh {
 protected:
  /// Each page that has tuples, by such a name as "bucket 3 ov1", as `stats` and `dump` show it.
  std::map<std::string, Words> stored_pages() {
    Words names;
    for (const std::string& line : split(malh({"stats", "R"}).out)) {
      if (!line.starts_with('[')) continue;
      for (const std::string& part : split(line.substr(line.find('(') + 1), '(')) {
        names.push_back("bucket " + std::to_string(std::stoi(line.substr(1))) + ' ' +
                        split(part, ',')[0]);
      }
    }
    std::map<std::string, Words> pages;
    std::size_t count = 0;
    for (const std::string& line : split(malh({"dump", "R"}).out)) {
      if (contains(line, ",")) {
        pages[names.at(count - 1)].push_back(line);
      } else {
        ++count;
      }
    }
    return pages;
  }
};

TEST_F(MalhExplain, TellsTheHandoutsExample) {
  // The hashes of 100, abc and xyz end in 1100, 0110 and 1001.
  create(3, 8, "0,0:0,1:0,2:1,0:1,1:2,0");
  EXPECT_EQ(
      malh(words_of("insert R -q --explain"), "100,abc,xyz\n").err,
      "R has 0 tuples of 3 attributes in 8 buckets. Its depth is d = 3, and its split pointer "
      "sp = 0. Bucket sp splits after every c = 34 tuples.\n"
      "Hash '100,abc,xyz' by the choice vector: hash(100) gives bit 0 = 0 (its bit 0), bit 1 = 0 "
      "(its bit 1), bit 2 = 1 (its bit 2); hash(abc) gives bit 3 = 0 (its bit 0). So its hash "
      "ends in 0100.\n"
      "Its low d = 3 bits are 100 = 4, which is not below sp = 0, so the tuple goes to bucket "
      "4, page d4.\n");
}

TEST_F(MalhExplain, TellsTheKnownBitsAndTheBucketsThatTheyLeave) {
  create(3, 4, "0,0:1,1:2,0");
  std::string lines;
  for (int i = 0; i < 34; ++i) lines += "100,abc,xyz\n";
  insert(lines);
  // Bit 2 rules out bucket 0, which has split, but says nothing of bucket 2, which has not.
  const Outcome outcome = malh(words_of("query 2 from R where 100,a%,xyz --explain"));
  EXPECT_EQ(
      outcome.err,
      "R has 34 tuples of 3 attributes in 5 buckets. Its depth is d = 2, and its split pointer sp "
      "= 1.\n"
      "Hash '100,a%,xyz' by the choice vector: hash(100) gives bit 0 = 0 (its bit 0); 'a%' leaves "
      "bit 1 unknown; hash(xyz) gives bit 2 = 1 (its bit 0). So the hash of a match ends in 1*0.\n"
      "A bucket's number must fit the low d = 2 bits, *0, or 1*0 if it is below sp = 1 or from 4 "
      "up. That leaves 2 of 5 buckets: 2 4.\n"
      "Read page d2 of bucket 2: 34 matches in 34 tuples.\n"
      "Read page d4 of bucket 4: 0 matches in 0 tuples.\n"
      "The query read 2 pages in 2 of 5 buckets, and found 34 of 34 tuples.\n");
  EXPECT_EQ(outcome.out, malh(words_of("query 2 from R where 100,a%,xyz")).out);
  EXPECT_TRUE(
      contains(malh(words_of("select R 100,a%,xyz --explain")).err, "hash(a%) gives bit 1"));
}

/// The pages as they would be if all that `steps` say were done.
std::map<std::string, Words> follow_steps(const Words& steps) {
  const auto word_after = [](const std::string& step, const std::string& start, const char* ends) {
    const std::string rest = step.substr(step.rfind(start) + start.size());
    return rest.substr(0, rest.find_first_of(ends));
  };
  std::map<std::string, Words> pages;
  std::string tuple;
  for (const std::string& step : steps) {
    if (contains(step, "'") && !contains(step, "splits")) tuple = split(step, '\'')[1];
    if (contains(step, " is emptied")) {
      std::erase_if(pages,
                    [&](auto& page) { return page.first.ends_with(' ' + words_of(step)[1]); });
    } else if (contains(step, "goes to") || contains(step, "so it moves") ||
               contains(step, "so it stays")) {
      pages["bucket " + word_after(step, "bucket ", ",.") + ' ' + word_after(step, "page ", ",.")]
          .push_back(tuple);
    }
  }
  return pages;
}

TEST_F(MalhExplain, SaysWhatTheFilesShowAndChangesNoByte) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    common::Random random(seed);
    std::string lines;
    for (int id = 0; id < 220; ++id) {
      lines += std::to_string(id) + ",k" + std::to_string(random.below(3)) + ',' +
               std::string(random.below(120), 'x') + '\n';
    }
    create(3, 1 + seed, seed % 2 == 0 ? "" : "1,0:0,0");
    const Contents empty = contents();
    const Outcome plain = malh(words_of("insert R -v"), lines);
    const Contents expected = contents();
    reset(empty);
    const Outcome told = malh(words_of("insert R -v --explain --cache 0"), lines);
    EXPECT_EQ(told.out, plain.out);
    EXPECT_TRUE(contents() == expected);
    EXPECT_EQ(follow_steps(split(told.err)), stored_pages());
    for (const char* words :
         {"new overflow page", "first there with room", "has split, and", "d grows"}) {
      EXPECT_TRUE(contains(told.err, words)) << words;
    }
  }
}

/// Runs a script once R has 60 tuples and no overflow page. `same` says whether it is unchanged.
Outcome beside_a_relation(const std::string& script) {
  return shell(R"sh(exec 2>&1; m() { linhash.exe malh "$@"; }
      m create R 3 4 0,0:1,0:2,0 > /dev/null; m gendata 60 3 | m insert -q R; cat R.* > before
      same() { cat R.* | cmp - before && echo same; }
      )sh" + script,
               TempDir());
}

TEST(MalhProgram, ExplainPutsEachResultAfterItsStep) {
  EXPECT_EQ(beside_a_relation(R"sh(
      printf '77,a,b\n78,a,b\n' | m insert R -q -v --explain 2>&1 | cut -c1-3 | xargs)sh"),
            prints("R h Has Its 77, Has Its 78,\n"));
}

TEST(MalhPage, ChangesNeitherFilesNorOutput) {
  EXPECT_EQ(beside_a_relation(R"sh(
      for f in info data ovflow; do cp R.$f S.$f; done; m gendata 400 3 > new
      m insert R --html i.html < new > told; m insert S < new | cmp - told; cat S.* > before; same
      m select R '7,?,?' --stats --html s.html > told 2>&1; m select R '7,?,?' --stats 2>&1 | cmp - told
      m insert R --html e.html < /dev/null; same; grep -l 'MALH [iq]' *.html)sh"),
            prints("same\nsame\ne.html\ni.html\ns.html\n"));
}

TEST(MalhPage, NeverTakesThePlaceOfARelationsFile) {
  EXPECT_EQ(beside_a_relation(R"sh(
      ln -s R.info.journal soft.html; ln R.ovflow hard.html
      for page in R.info R.data ./R.ovflow R.info.journal soft.html hard.html; do
        echo 1,a,b | m insert R --html $page; m select R '?,?,?' --html $page
      done 2>&1 | grep -c '^Error: --html .* overwrite'; ls R.*; same)sh"),
            prints("12\nR.data\nR.info\nR.ovflow\nsame\n"));
}

TEST(MalhPage, OneThatIsTooLargeStoresNothingButStillSelects) {
  const std::string refusal =
      "Error: this run is too large to draw, so p.html is not written: --html takes at most 400 ";
  const std::string undone = "Error: insert stops without its page; no tuple was stored\n";
  const std::string pages = refusal + "pages in a relation; --explain has no limit\n";
  EXPECT_EQ(beside_a_relation(R"sh(
      m gendata 401 3 | m insert R --html p.html; echo $?; same
      numbers 400 | sed "s/\$/,,$(printf %01000d 0)/" > wide
      m insert -q R --html p.html < wide; echo $?; same
      m insert -q R < wide; m select R '?,?,?' --html p.html > found; echo $?; lines < found
      test -e p.html || echo no page)sh"),
            prints(refusal + "new tuples; --explain has no limit\n" + undone + "1\nsame\n" + pages +
                   undone + "1\nsame\n" + pages + "1\n460\nno page\n"));
}

TEST(MalhPage, AReaderThatLeavesCostsNeitherThePageNorATuple) {
  EXPECT_EQ(beside_a_relation(R"sh(
      m gendata 300 3 | m insert R --explain --html i.html 2>&1 | true; echo $?
      m select R '?,?,?' --explain --html s.html 2>&1 | true; echo $?
      m gendata 300 3 | m insert -q R --html /dev/stdout | true; echo $?
      ls *.html; m select R '?,?,?' | lines)sh"),
            prints("0\n0\n0\ni.html\ns.html\n660\n"));
}

TEST(MalhPage, AfterAFailureAtAnyCallTheErrorSaysThatNothingWasStored) {
  const TempDir dir;
  FaultyFileSystem files;
  const auto malh = [&](const Words& arguments) {
    return files.run(linhash::malh::kMalhCommand, arguments, "1,a\n");
  };
  malh({"create", dir.path("R"), "2", "1", ""});
  bool page_has_failed = false;
  std::size_t stored = 0;
  bool has_failed = true;
  for (std::uint64_t call = 1; has_failed; ++call) {
    files.fail_call(call);
    const Outcome outcome = malh({"insert", "-q", dir.path("R"), "--html", dir.path("p.html")});
    has_failed = files.has_failed();
    files.fail_call(0);
    stored += outcome.status == 0 ? 1 : 0;
    EXPECT_EQ(split(malh({"select", dir.path("R"), "?,?"}).out).size(), stored) << outcome;
    EXPECT_EQ(outcome.err.ends_with("; no tuple was stored\n"), outcome.status != 0) << outcome;
    page_has_failed |= contains(outcome.err, "p.html");
  }
  EXPECT_TRUE(page_has_failed);
}

}  // namespace
}  // namespace test
