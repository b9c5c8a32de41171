// Keys, names and forms as real tables have them.

#include <gtest/gtest.h>

#include "common/keys/Random.hpp"
#include "ghj/commands/JoinCommand.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace test {
namespace {

Outcome join_in_order(const std::string& left, const std::string& right,
                      const std::string& options) {
  MemoryFileSystem files({{"l", left}, {"r", right}});
  return files.run(ghj::tables::kJoinCommand, words_of("l r --keep-order " + options));
}

/// What a join that succeeds says on standard error.
std::string notes_of(const std::string& left, const std::string& right,
                     const std::string& options) {
  MemoryFileSystem files({{"l", left}, {"r", right}});
  const Outcome outcome = files.run(ghj::tables::kJoinCommand, words_of("l r " + options));
  EXPECT_EQ(outcome.status, 0) << outcome;
  return outcome.err;
}

TEST(JoinKeys, NumbersMatchByValueAndKeepTheirSpelling) {
  const std::string left = "id,a\n007,x\n120,y\n8.0,z\nNA,w\n";
  const std::string right = "id,b\n7,p\n120,q\n8,r\n1e3,s\nNA,t\n";
  EXPECT_EQ(join_in_order(left, right, "--on id:num --how right"),
            prints("id,a,b\n007,x,p\n120,y,q\n8.0,z,r\n1e3,,s\nNA,,t\n"));
  EXPECT_EQ(
      join_in_order("p;a\n1.234;x\n1,5;y\n", "q\n1234\n1.50\n", "--left-on p --right-on q:num"),
      prints("p;a\n1.234;x\n1,5;y\n"));
  EXPECT_EQ(join_in_order("k,a\n,1\nNA,2\n", "k,b\n,3\nNA,4\n", "--on k:num --match-empty"),
            prints("k,a,b\n,1,3\n"));
  // As keys, these two numbers differ as `A` and `a` do.
  EXPECT_EQ(join_in_order("k\n30\n31\n", "k\n50\n51\n", "--on k:num -i --how semi"), prints("k\n"));
  EXPECT_TRUE(fails(join_in_order("k\n$5\n", "k\n€5\n", "--on k:num"), 2, "'$5' on line 2 of l"));
  EXPECT_TRUE(fails(join_in_order("k\n5\n", "k\nx\n", "--on k:num"), 2, "r: line 2: 'x'"));
}

TEST(JoinKeys, DatesMatchInEachTablesOwnOrder) {
  const std::string left = "d,a\n01/02/2024,x\n31/01/2024,y\n";
  const std::string right = "d,b\n02/01/2024,p\nJan 31 2024,q\n";
  EXPECT_EQ(join_in_order(left, right, "--left-on d:date --right-on d:mdy"),
            prints("d,a,b\n01/02/2024,x,p\n31/01/2024,y,q\n"));
  EXPECT_TRUE(fails(join_in_order(left, right, "--on d:date"), 2, ":dmy or :mdy"));
  EXPECT_TRUE(fails(join_in_order(left, right, "--left-on d:date --right-on d:num"), 2, "types"));
  EXPECT_TRUE(fails(join_in_order(left, right, "--on d:natural"), 2, ":natural is an order"));
}

TEST(JoinKeys, AHeaderThatEndsLikeATypeIsStillAName) {
  EXPECT_EQ(join_in_order("dc:date,dc\nx,1\n", "dc:date\nx\n", "--on dc:date"),
            prints("dc:date,dc\nx,1\n"));
}

TEST(JoinKeys, NullsMatchNothing) {
  const std::string left = "k,a\nNA,1\n5,2\nNa,3\n";
  const std::string right = "k,b\nNA,3\n5,4\nNa,5\n";
  EXPECT_EQ(notes_of(left, right, "--on k --null NA,x"), "");
  EXPECT_EQ(join_in_order(left, right, "--on k --null NA"), prints("k,a,b\n5,2,4\nNa,3,5\n"));
  EXPECT_PRED2(contains, notes_of(left, right, "--on k"), "'NA' matched itself");
  EXPECT_PRED2(contains, notes_of(left, right, "--on k"), "--null 'NA'");
  EXPECT_EQ(notes_of(left, "k,b\n5,4\nNULL,6\n", "--on k"), "");
  EXPECT_EQ(notes_of(left, "k,a\nNA,2\n", "--on k,a --how left"), "");
  MemoryFileSystem files({{"l", "k\ntbd\nTBD\nok\n"}, {"r", "k\nok\nTBD\n"}});
  EXPECT_EQ(files.run(ghj::tables::kJoinCommand, words_of("l r --on k -i --null Tbd")),
            prints("k\nok\n"));
}

TEST(JoinKeys, SpacesAndCaseAreThoseOfUnicode) {
  EXPECT_EQ(join_in_order("k,x\nal,1\n", "k,y\nal\u00A0,3\n", "--on k --trim"),
            prints("k,x,y\nal,1,3\n"));
  const std::string left = "k\nÉCOLE\nJosé\nA\n";
  const Outcome outcome = join_in_order(left, "k\nécole\nJose\u0301\na\n", "--on k -i");
  EXPECT_EQ(outcome.out, HAVE_UTF8PROC ? left : "k\nA\n");
  EXPECT_EQ(contains(outcome.err, "libutf8proc-dev"), !HAVE_UTF8PROC);
}

TEST(JoinKeys, TrimTakesANoBreakSpaceInsideForAPlainOne) {
  const std::string left = "k,v\nOak Hill,1\n";
  for (const std::string space : {"\u00A0", "\u202F", "\u2007"}) {
    const std::string right = "k,w\nOak" + space + "Hill,9\n";
    EXPECT_PRED2(contains, notes_of(left, right, "--on k --how left"), "would with --trim\n");
    EXPECT_PRED2(contains, notes_of(left, right, "--on k -i"), "would with --trim\n");
    EXPECT_EQ(notes_of(left, right, "--on k --trim"), "");
    EXPECT_EQ(join_in_order(left, right, "--on k --trim"), prints("k,v,w\nOak Hill,1,9\n"));
    // Each side keeps its spelling.
    EXPECT_EQ(join_in_order(right, left, "--on k --trim --how semi"), prints(right));
    EXPECT_EQ(join_in_order("k\n", right, "--on k --trim --how right"), prints(right));
  }
}

TEST(JoinKeys, MarksMatchInAnyOrderBeforeCaseIsFolded) {
  if (!HAVE_UTF8PROC) GTEST_SKIP() << "needs utf8proc";
  const std::string left = "k\n\u1FB4\n";
  for (const std::string key : {"α\u0345\u0301", "Α\u0301\u0345", "\u1FB3\u0301", "α\u0301ι"}) {
    EXPECT_EQ(join_in_order(left, "k\n" + key + '\n', "--on k -i"), prints(left)) << key;
  }
  EXPECT_EQ(join_in_order(left, "k\nαι\u0301\n", "--on k -i --how semi"), prints("k\n"));

  // Ordering these by exchanges would take 10^10 steps.
  std::string above;
  std::string below;
  for (int i = 0; i < 100'000; ++i) {
    above += "\u0301";
    below += "\u0323";
  }
  const std::string marked = "k\nA" + above + below + '\n';
  EXPECT_TRUE(join_in_order(marked, "k\na" + below + above + '\n', "--on k -i").out == marked);
}

TEST(JoinNotes, PointOutKeysThatFailOnlyForAnEmptyPart) {
  const std::string left = "id,phone\n1,5\n2,\n3,\n";
  const std::string right = "id,phone\n3,\n1,5\n4,\n2,\n2,\n";
  for (const std::string options :
       {"--how inner", "--how left", "--how right", "--how full", "--how semi", "--how anti",
        "--validate 1:1", "--keep-order", "-i"}) {
    EXPECT_EQ(notes_of(left, right, "--on id,phone " + options),
              "Note: l: line 3: the key is also on line 5 of r, but a part of it is empty (2 such "
              "keys); they would match with --match-empty\n");
  }
  EXPECT_PRED2(contains, notes_of(left, right, "--on id:num,phone:num"), "--match-empty");
  EXPECT_EQ(notes_of(left, right, "--on id,phone --match-empty"), "");
  EXPECT_EQ(notes_of(left, right, "--on id,phone --null 2,3"), "");
  EXPECT_EQ(notes_of(left, right, "--on phone"), "");
  EXPECT_EQ(notes_of(left, "id,phone\n1,5\n4,\n2,7\n", "--on id,phone"), "");
}

TEST(JoinNotes, OnEmptyPartsAreTheSameAtAnyBudget) {
  std::string table = "id,phone\n";
  for (int i = 0; i < 30'000; ++i) table += std::to_string(i) + ",\n";
  const std::string notes = notes_of(table, table, "--on id,phone --how semi --parallel 1");
  EXPECT_PRED2(contains, notes, "at least 10000 such keys");
  EXPECT_EQ(notes_of(table, table, "--on id,phone --how semi --parallel 4 -S256K"), notes);
}

TEST(JoinNotes, PointOutAHeaderOfNumbersOnEitherSide) {
  const std::string notes = notes_of("1001,5\n1002,6\n", "1009,3\n1002,4\n", "--on 1");
  EXPECT_PRED2(contains, notes, "l: line 1: the header has numbers");
  EXPECT_PRED2(contains, notes, "r: line 1: the header has numbers");
  EXPECT_PRED2(contains, notes, "--right-no-header");
  EXPECT_EQ(notes_of("1001,5\n1002,6\n", "1009,3\n1002,4\n", "--on 1 --header-rows 1"), "");
}

TEST(JoinNotes, ShowANearMissAndItsOption) {
  const auto note = [](const std::string& left, const std::string& right,
                       const std::string& options) {
    return notes_of("k,j\n1,1\n" + left + '\n', "k,j\n1,1\n" + right + '\n', options);
  };
  for (const std::string how : {"inner", "left", "right", "full", "semi", "anti"}) {
    EXPECT_EQ(
        note("al,", "al\u00A0,", "--on k --how " + how),
        "Note: 'al' on the left and 'al\u00A0' on the right do not match, but would with --trim\n");
  }
  EXPECT_PRED2(contains, note("Al,", "al,", "--on k"), "would with -i\n");
  EXPECT_PRED2(contains, note("Al ,", "al,", "--on k"), "would with --trim and -i\n");
  EXPECT_PRED2(contains, note("Al ,", "al,", "--on k -i"), "would with --trim\n");
  EXPECT_PRED2(contains, note("007,", "7,", "--on k"), "would with --on k:num\n");
  EXPECT_PRED2(contains, note("007,a", "7,A", "--on k:num,j"), "would with -i\n");
  EXPECT_PRED2(contains, notes_of("d\n2024-01-31\n", "d\n31 Jan 2024\n", "--on d"),
               "--on d:date\n");
  EXPECT_PRED2(contains, notes_of("my id\n007\n", "nr\n7\n", "--left-on 1 --right-on nr"),
               "would with --left-on 1:num\n");
  EXPECT_PRED2(contains, notes_of("n°\n007\n", "n°\n7\n", "--on n°"), "with --on 'n°:num'\n");
  EXPECT_PRED2(contains, notes_of("\"a,b\"\n007\n", "\"a,b\"\n7\n", "--on \"a,b\""),
               "--on '\"a,b:num\"'\n");
  EXPECT_EQ(note("007,", "7,", "--on k:text"), "");
  EXPECT_EQ(note("007,\nx,", "7,", "--on k"), "");
  EXPECT_EQ(note("a,\nA,", "A,\na,", "--on k"), "");
  EXPECT_EQ(note("a,1", "A,2", "--on k,j"), "");
}

TEST(JoinNotes, LookBeyondTheTopOfLargeTables) {
  std::string left = "k\n";
  std::string right = "k\n";
  for (int i = 0; i < 60'000; ++i) {
    left += "key" + std::to_string(i) + '\n';
    right += "key" + std::to_string(60'000 - i) + (i % 10 == 0 ? " \n" : "\n");
  }
  const std::string notes = notes_of(left + "NULL\n", right + "NULL\n", "--on k -S1M");
  EXPECT_PRED2(contains, notes, "would with --trim");
  EXPECT_PRED2(contains, notes, "'NULL' matched itself");
  EXPECT_PRED2(contains, notes_of(left, "key59990\nkey1\n", "--left-on k --right-on 1"),
               "--right-no-header");
}

TEST(JoinTables, RefusesAValueThatTheKeptFormWouldChange) {
  const std::string keep = "--on k --keep-format ";
  EXPECT_TRUE(fails(join_in_order("k, a\n1, x\n", "k,b\n1,  p\n", keep + "--left-quote none"), 2,
                    "needs quotes"));
  // iconv drops this tag character without a word.
  EXPECT_EQ(
      join_in_order("k,a\n1,x\n", "k,b\n1,x\U000E0067y\n", keep + "--left-encoding WINDOWS-1252")
          .status,
      2);
}

TEST(JoinTables, EachSideHasItsOwnOptions) {
  const std::string named = "id,a\nA1,x\nB2,y\nC3,z\n";
  EXPECT_EQ(
      join_in_order(named, "A1\nB2\n", "--left-on id --right-on 1 --right-no-header --how anti"),
      prints("id,a\nC3,z\n"));
  EXPECT_PRED2(contains, notes_of("A1\nB2\n", named, "--left-on 1 --right-on id"),
               "l: the header 'A1' is also a key of r; if that row is data, give --left-no-header");
  EXPECT_EQ(join_in_order(named, "A1,p\n", "--on 1 --right-no-header"), prints("id,a,\nA1,x,p\n"));
  EXPECT_EQ(join_in_order("p,A1\n", named, "--left-on 2 --right-on id --left-no-header"),
            prints(",id,a\np,A1,x\n"));
  EXPECT_EQ(join_in_order("id   n\nA1  10\n", "title\nid;a\nA1;'x;y'\nsum;\n",
                          "--on id --left-field-separator whitespace --right-skip 1 --right-quote '"
                          " --right-footer-rows 1 --how full"),
            prints("id\tn\ta\nA1\t10\tx;y\n"));
  const std::string stats = notes_of(named, "id;b\nA1;p\n", "--on id --stats");
  EXPECT_PRED2(contains, stats, "left_separator: comma\n");
  EXPECT_PRED2(contains, stats, "right_separator: semicolon\n");
}

TEST(JoinTables, QuotesStayAsTheyWereMeant) {
  EXPECT_EQ(join_in_order("id\tt\n1\t5\" nail\n", "id\tv\n1\ta\n", "--on id"),
            prints("id\tt\tv\n1\t5\" nail\ta\n"));
  const std::string escaped = "id,t\n1,\"a 5\\\" nail\"\n";
  EXPECT_PRED2(contains, join_in_order(escaped, "id,v\n1,a\n", "--on id").err, "--escape");
  EXPECT_EQ(join_in_order(escaped, "id,v\n1,a\n", "--on id --escape \\"),
            prints("id,t,v\n1,\"a 5\"\" nail\",a\n"));
}

TEST(JoinTables, ASpaceAfterTheSeparatorStays) {
  EXPECT_EQ(join_in_order("a, k\nx, 1\n\"y,\", 2\n", "k,b\n1, p\n3,q\n", "--on k --how full"),
            prints("a, k, b\nx, 1, \" p\"\n\"y,\", 2, \n, 3, q\n"));
}

/// With --comment the reader takes a byte at a time, and each field is written anew.
TEST(JoinTables, CopiedRowsAreSpelledAsRewrittenOnesAre) {
  common::Random random(3);
  const std::string long_text(70, 'x');
  for (const std::string separator : {",", "\t"}) {
    const Words fields = {"a",
                          "",
                          long_text,
                          "\"\"",
                          "\"a b\"",
                          '"' + long_text + '"',
                          R"("a""b")",
                          R"("""")",
                          ("\"a" + separator).append(long_text) + '"',
                          separator == "," ? "\"a\r\nb\"" : "\"a,b\""};
    const auto table = [&](std::size_t key_column) {
      std::string text;
      for (int row = 0; row < 400; ++row) {
        for (std::size_t column = 0; column < 4; ++column) {
          const std::string quote = random.below(3) == 0 ? "\"" : "";
          if (column == key_column) {
            text.append(quote).append(std::to_string(random.below(400))).append(quote);
          } else {
            text += fields[random.below(fields.size())];
          }
          text += column < 3 ? separator : "\n";
        }
      }
      return text;
    };
    for (std::size_t key = 0; key < 4; ++key) {
      MemoryFileSystem files({{"l", table(key)}, {"r", table(key)}});
      const Words options = {
          "l", "r",    "--no-header",          "-t", separator, "--how", "full", "--parallel",
          "1", "--on", std::to_string(key + 1)};
      const Outcome copied = files.run(ghj::tables::kJoinCommand, options);
      const Outcome rewritten =
          files.run(ghj::tables::kJoinCommand, options + Words{"--comment", "#"});
      EXPECT_GT(copied.out.size(), 50'000U) << copied.err;
      EXPECT_TRUE(sorted_lines(copied.out) == sorted_lines(rewritten.out)) << "key " << key;
    }
  }
}

TEST(JoinTables, ValidatesKeysWithoutPartnersToo) {
  const std::string right = "k,v\n1,a\nk7,b\nk7,c\n";
  EXPECT_TRUE(fails(join_in_order("k\n1\n", right, "--on k --validate m:1"), 2, "'k7'"));
  EXPECT_TRUE(fails(join_in_order("k\n1\n", right, "--on k --validate 1:1"), 2, "'k7'"));
  EXPECT_EQ(join_in_order("k\n1\n", right, "--on k --validate 1:m"), prints("k,v\n1,a\n"));
}

TEST(JoinTables, NamesGrowLinearly) {
  EXPECT_EQ(join_in_order("k,v,\n", "k,v,,v,\n", "--on k --suffix _2"),
            prints("k,v,,v_2,,v_2_2,\n"));
  const std::string commas(6000, ',');
  EXPECT_EQ(join_in_order("id,a\n1,x\n", "id,b" + commas + "\n1,y" + commas + '\n', "--on id").out,
            "id,a,b" + commas + "\n1,x,y" + commas + '\n');
  std::string header = "k";
  for (int i = 0; i < 6000; ++i) header += ",v";
  const std::string out = join_in_order("k\n", header + '\n', "--on k").out;
  Words names = split(out, ',');
  EXPECT_EQ(names.back(), "v_right5999\n");
  std::sort(names.begin(), names.end());
  EXPECT_EQ(std::unique(names.begin(), names.end()) - names.begin(), 6001);
}

TEST(JoinTables, AReplacedInputKeepsItsForm) {
  const TempDir dir;
  const std::string old = "\xEF\xBB\xBFStock list\r\nk;v\r\n1;é\r\n";
  const std::string joined = "\xEF\xBB\xBFStock list\r\nk;v;w\r\n1;é;\"a;b\"\r\n";
  dir.write("l", old);
  dir.write("r", "k,w\n1,a;b\n");
  EXPECT_EQ(shell("GHJ join l r --on k", dir).out, "k;v;w\n1;é;\"a;b\"\n");
  EXPECT_EQ(shell("GHJ join l r --on k --keep-format", dir).out, joined);
  EXPECT_EQ(shell("cp l second; GHJ join r second --on k -o second; cat second", dir).out,
            "\xEF\xBB\xBFStock list\r\nk;w;v\r\n1;\"a;b\";é\r\n");
  EXPECT_EQ(shell("GHJ join l r --on k -o l; cat l", dir).out, joined);

  dir.write("totals", "k,n\n1,2\nTotal,2\n");
  EXPECT_TRUE(fails(shell("GHJ join r totals --on k -o totals --right-footer-rows 1", dir), 2,
                    "would stand under other columns"));

  dir.write("latin", "k,v\n1,caf\xE9\n");
  dir.write("r", "k,w\n1,Волга\n");
  EXPECT_EQ(shell("GHJ join latin r --on k -o latin", dir).status, 2);
  EXPECT_EQ(dir.read("latin"), "k,v\n1,caf\xE9\n");
}

}  // namespace
}  // namespace test
