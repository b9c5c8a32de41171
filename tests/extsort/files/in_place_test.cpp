// What the output keeps of an input that it replaces, and compressed files.

#include "tests/extsort/files/SortScript.hpp"

namespace test {
namespace {

class SortInPlace : public SortScript {
 protected:
  /// What the file holds afterwards.
  std::string sorted(const std::string& options, std::string_view text) const {
    const Outcome outcome = sort(options + " -o t", text);
    EXPECT_EQ(outcome.status, 0) << outcome;
    return dir_.read("t");
  }
};

TEST_F(SortInPlace, ChangesOnlyTheRows) {
  EXPECT_EQ(sorted("--by k", "Stock list\nMarch\nk,v\n2,b\n1,a\n"),
            "Stock list\nMarch\nk,v\n1,a\n2,b\n");
  EXPECT_EQ(sorted("--by k", "\xEF\xBB\xBFk,v\r\nz,\"1\n2\"\r\na,2\r\n"),
            "\xEF\xBB\xBFk,v\r\na,2\r\nz,\"1\n2\"\r\n");
  EXPECT_EQ(sorted("--by k", "k,v\n\xE9,1\n,\na,2\n"), "k,v\na,2\n\xE9,1\n,\n");
  EXPECT_EQ(sorted("--by k --comment //", "// top\nk\nb\n// inside\na\n"),
            "// top\nk\na\nb\n// inside\n");
  EXPECT_EQ(sorted("--by k --skip 1 --footer-rows 1 -m", "x,y\nk\na\nb\nEnd\n"),
            "x,y\nk\na\nb\nEnd\n");
}

TEST_F(SortInPlace, RefusesWhatIsNotLinesOfBytes) {
  for (const std::string make :
       {"p 'Я\\nГруша\\n' | iconv -f UTF-8 -t UTF-16LE >t",
        "p 'b\\na\\n' | iconv -f UTF-8 -t UTF-32BE >t", "rm t; linhash.exe index create t",
        "p 'b\\na\\n' >m; tar cf t m"}) {
    EXPECT_TRUE(fails(script(make + "; cp t was; S t -o t"), 2, "in place would destroy it"))
        << make;
    EXPECT_EQ(dir_.read("t"), dir_.read("was"));
  }
  const Outcome damaged =
      script("p 'x\\213\\010\\000\\nb\\n' >t.gz; S t.gz >/dev/null; S t.gz -o t.gz");
  EXPECT_EQ(damaged.status, 2);
  EXPECT_PRED2(contains, damaged.err, "does not start like gzip data");
  EXPECT_PRED2(contains, damaged.err, "looks like damaged compressed data");
  using namespace std::string_literals;
  EXPECT_EQ(sorted("", "c\0d\nb\n\0a\n"s), "\0a\nb\nc\0d\n"s);
}

TEST_F(SortInPlace, NoOptionLetsItDestroyAnArchiveOrADatabase) {
  Words makers = {"tar cf t m", "tar --format=v7 -cf t m", "p 'SQLite format 3\\0k\\nb\\na\\n' >t",
                  "p 'PK\\3\\4k\\nb\\na\\n' >t"};
  if (HAVE_ZLIB) makers = makers + Words{"tar cf - m | gzip >t", "gzip <m | gzip >t"};
  for (const std::string& make : makers) {
    script("p 'k\\nb\\na\\n' >m; " + make + "; cp t was");
    for (const std::string command :
         {"S t", "S -z t", "S --encoding latin1 t", "S --by 1 --encoding latin1 t", "S -m m t",
          "S -z <t", "GHJ join m t --on 1 --encoding latin1"}) {
      EXPECT_TRUE(fails(script(command + " -o t"), 2, "in place would destroy it")) << command;
      EXPECT_EQ(dir_.read("t"), dir_.read("was")) << make << "; " << command;
    }
  }
  EXPECT_EQ(script("p 'b\\0a\\0' >t.gz; S -z t.gz -o t.gz 2>/dev/null; tr '\\0' . <t.gz"),
            prints("a.b."));
}

TEST_F(SortInPlace, AnIndexThatTookTheOutputsNameMeanwhileIsNotReplaced) {
  // The pipe holds less than the first write, so the sort has begun when that returns.
  const Outcome outcome = script(
      "I='linhash.exe index'; (seq 50000; $I create x; $I insert x a b) | S -o x; $I get x a");
  EXPECT_EQ(outcome.out, "a\tb\n");
  EXPECT_PRED2(contains, outcome.err, "x is an index");
}

TEST_F(SortInPlace, AFileThatChangedMeanwhileIsNotReplaced) {
  for (const std::string change : {"echo late >>t", ": >t", "p 'k\\n3\\n4\\n' 1<>t",
                                   "cp -p t new; mv new t", "mv t old; cp -p old t"}) {
    for (const std::string command :
         {"S t pipe", "S - pipe <t", "S -m t pipe", "S --by k t pipe", "GHJ join t pipe --on k"}) {
      // Only once the command reads the pipe can so much be written to it.
      const std::string writer =
          "rm -f pipe; mkfifo pipe; p 'k\\n1\\n2\\n' >t; touch -t 200001010000 t; "
          "{ echo k; head -c 1100000 /dev/zero | tr '\\0' x; " +
          change + "; cp t was; } >pipe & ";
      const Outcome outcome = script(writer + command + " -o t ");
      EXPECT_EQ(outcome.status, 2) << command;
      EXPECT_PRED2(contains, outcome.err, "Error: t has changed") << change << "; " << command;
      EXPECT_EQ(dir_.read("t"), dir_.read("was"));
    }
  }
  EXPECT_EQ(script("p 'b\\na\\n' >t; S t -o /dev/stdout >>t; cat t"), prints("b\na\na\nb\n"));
}

TEST_F(SortInPlace, BgzfStaysBgzf) {
  if (!HAVE_ZLIB || !has_program("tabix")) GTEST_SKIP() << "no zlib or no tabix";
  script("numbers 30000 | S -nr | sed \"s/^/c$tab/\" | bgzip | tee t.gz t.bgz >was.gz");
  for (const std::string command :
       {"f=t.gz; S -k2n $f", "f=t.bgz; S --by 2:num --no-header $f", "f=a.bgz; S -k2n was.gz",
        "f=b.gz; S -k2n --keep-format was.gz"}) {
    EXPECT_EQ(script(command + " -o $f && bgzip -t $f && bgzip -r $f && tabix -s1 -b2 -e2 $f &&" +
                     "tabix $f c:29999-30001 && S -k2n $f | lines"),
              prints("c\t29999\nc\t30000\n30000\n"))
        << command;
  }
}

TEST_F(SortInPlace, BgzfWithoutItsEndMarkerIsReadButNotReplaced) {
  if (!HAVE_ZLIB) GTEST_SKIP() << "no zlib";
  script("numbers 200000 | S -o whole.bgz");
  const std::string whole = dir_.read("whole.bgz");
  const std::string cut = whole.substr(0, whole.size() - 28);
  dir_.write("t.gz", cut);
  for (const std::string options : {"--parallel 1", "--parallel 2", "--by 1:num --no-header"}) {
    EXPECT_EQ(script("S t.gz " + options + " | lines"),
              (Outcome{0, "200000\n",
                       "Note: t.gz: the BGZF data has no end marker, so it may be cut short\n"}));
    EXPECT_TRUE(fails(script("S t.gz -o t.gz " + options), 2, "cut short"));
    EXPECT_TRUE(dir_.read("t.gz") == cut);
  }
}

TEST_F(SortInPlace, BytesAfterBzip2DataAreIgnoredButNotLost) {
  if (!HAVE_BZIP2) GTEST_SKIP() << "no libbz2";
  EXPECT_EQ(
      script("p 'b\\na\\n' | S -o t.bz2; echo >>t.bz2; cp t.bz2 was; S t.bz2"),
      (Outcome{0, "a\nb\n", "Note: t.bz2: ignoring the bytes after the end of the bzip2 data\n"}));
  EXPECT_TRUE(fails(script("S t.bz2 -o t.bz2"), 2, "other bytes after its bzip2 data"));
  EXPECT_EQ(dir_.read("t.bz2"), dir_.read("was"));
}

TEST_F(SortInPlace, KnowsItsInputByAnyName) {
  for (const char* files :
       {"./t -o t", "-o t <t", "link -o t", "t -o link", "other hard -o t", "-m other t -o t"}) {
    const Outcome outcome = script(
        std::string(R"(rm -f t link hard; p 'Title\r\nk,v\r\na,1\r\n' >t; p '"k",v\n' >other;)") +
        "ln -s t link; ln t hard; S --by k " + files + " && cat t");
    EXPECT_EQ(outcome.out, "Title\r\nk,v\r\na,1\r\n") << files;
  }
}

TEST_F(SortInPlace, KeepFormatGivesAnyOutputTheFirstInputsForm) {
  EXPECT_EQ(sort("--by k --keep-format", "# note\r\nk\r\nb\r\na\r\n").out,
            "# note\r\nk\r\na\r\nb\r\n");
}

TEST_F(SortInPlace, NeverWritesAGuessedOrNarrowerEncodingOverTheOnlyCopy) {
  const std::string cyrillic = "k,v\n\xC2\xEE\xEB\xE3\xE0,2\n\xC4\xEE\xED,1\n";
  EXPECT_TRUE(fails(sort("--by v -o t", cyrillic), 2, "--encoding"));
  EXPECT_EQ(dir_.read("t"), cyrillic);
  EXPECT_EQ(sorted("--by v --encoding CP1251", cyrillic),
            "k,v\n\xC4\xEE\xED,1\n\xC2\xEE\xEB\xE3\xE0,2\n");
  dir_.write("greek", "k\nλ\n");
  EXPECT_EQ(sort("--by k greek -o t", "k\n\xE9\n").status, 2);
  EXPECT_EQ(dir_.read("t"), "k\n\xE9\n");
}

TEST_F(SortInPlace, Utf16LinesStayUtf16) {
  const auto wide = [](std::string_view ascii) {
    std::string text = "\xFF\xFE";
    for (const char c : ascii) text.append({c, '\0'});
    return text;
  };
  EXPECT_EQ(sorted("", wide("b\r\na\r\n")), wide("a\r\nb\r\n"));
  // Plain integers fill several chunks before the line that ends their fast path.
  std::string numbers;
  for (int number = 1; number < 3000; ++number) numbers += std::to_string(number) + '\n';
  EXPECT_TRUE(sorted("-n -S64K --encoding UTF-16LE", wide(numbers + "x\n")) ==
              wide("x\n" + numbers));
}

struct CompressionTool {
  const char* tool;
  const char* ending;
  bool is_built_in;
};

void PrintTo(const CompressionTool& compressor, std::ostream* out) { *out << compressor.tool; }

class SortCompressed : public SortScript, public testing::WithParamInterface<CompressionTool> {};

TEST_P(SortCompressed, IsUnpackedAndPackedAgain) {
  const std::string tool = GetParam().tool;
  if (!has_program(tool)) GTEST_SKIP() << tool << " is not installed";
  const std::string start = "z=" + tool + " e=" + GetParam().ending + "; ";
  script(start + R"(p 'b\na\n' | $z -c | tee bare was >lines.$e; p 'k\nb\na\n' | $z -c >table)");
  if (!GetParam().is_built_in) {
    EXPECT_TRUE(fails(script("S bare -o bare"), 2, "-dev"));
    EXPECT_EQ(dir_.read("bare"), dir_.read("was"));
    return;
  }
  EXPECT_EQ(script(start + "S lines.$e"), prints("a\nb\n"));
  EXPECT_TRUE(contains(script("S bare").err, "sorted as bytes"));
  EXPECT_EQ(script(start + "S -o bare <bare; $z -dc <bare"), prints("a\nb\n"));
  EXPECT_EQ(script(start + "S --by k table -o table; $z -dc <table"), prints("k\na\nb\n"));
  EXPECT_EQ(script(start + "echo x | S -o new.$e; $z -dc new.$e"), prints("x\n"));
}

INSTANTIATE_TEST_SUITE_P(Sort, SortCompressed,
                         testing::Values(CompressionTool{"gzip", "gz", HAVE_ZLIB},
                                         CompressionTool{"zstd", "zst", HAVE_ZSTD},
                                         CompressionTool{"xz", "xz", HAVE_LZMA},
                                         CompressionTool{"bzip2", "bz2", HAVE_BZIP2}));

}  // namespace
}  // namespace test
