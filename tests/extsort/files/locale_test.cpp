#include "tests/extsort/files/AgainstGnu.hpp"

namespace test {
namespace {

bool has_locale(const std::string& name) {
  return run(kSort + Words{"--locale", name}).status == 0;
}

/// Words, numbers and months as several countries write them.
std::string lines_of_many_countries(std::uint64_t seed) {
  const Words parts = {
      "a",  "A", "b", "B", "z",   "ä",   "Å",   "é",   "e",     "ß",   "ss",
      "ch", "_", "-", " ", " ",   "1",   "0",   "25",  "000",   ",",   ",",
      ".",  ".", "K", "M", "Mär", "mai", "Okt", "dec", "févr.", "Jan", std::string(1, '\0')};
  common::Random random(seed);
  std::string text;
  for (int line = 0; line < 1500; ++line) {
    for (std::uint64_t count = random.below(6); count > 0; --count)
      text += parts[random.below(parts.size())];
    text += '\n';
  }
  return text;
}

class InLocale : public AgainstGnu, public testing::WithParamInterface<const char*> {};

TEST_P(InLocale, TheLinkAndTheOptionSortAsGnuSortDoes) {
  const std::string locale = GetParam();
  if (!has_locale(locale)) GTEST_SKIP() << "the locale " << locale << " is not installed";
  const std::string file = dir_.write("in", lines_of_many_countries(1));
  shell("ln -s \"$(command -v externalMergeSort.exe)\" sort", dir_);
  const Words in_locale = {"env", "LC_ALL=" + locale};
  for (const char* options :
       {"", "-ru", "-fs", "-d -k2 -k1r", "-nr", "-gs", "-M", "-R --random-source=in"}) {
    const Words arguments = words_of(options) + Words{"-S64K", file};
    const Outcome gnu = run(in_locale + Words{"sort"} + arguments, "", dir_.path());
    EXPECT_TRUE(run(in_locale + Words{"./sort"} + arguments, "", dir_.path()) == gnu) << options;
  }
  // Versions of GNU sort differ on a unit that follows a thousands separator, so these have none.
  const std::string sizes = "2M\n1,5K\n1.5K\n1,024K\n1.024K\n3K\n1,000,000\n900\n";
  EXPECT_EQ(run(kSort + Words{"-hs", "--locale", locale}, sizes),
            run(in_locale + Words{"sort", "-hs"}, sizes));
  EXPECT_TRUE(run(kSort + Words{"--locale", locale, file}) == run(in_locale + Words{"sort", file}));
}

INSTANTIATE_TEST_SUITE_P(Sort, InLocale,
                         testing::Values("C.UTF-8", "en_US.UTF-8", "de_DE.UTF-8",
                                         "fr_FR.ISO-8859-1"));

TEST(SortLocale, OrdersTablesAndIsOtherwiseIgnoredUnderTheProgramsOwnName) {
  if (!has_locale("sv_SE.UTF-8")) GTEST_SKIP() << "the locale sv_SE.UTF-8 is not installed";
  const std::string table = "k\nö\nZ\nä\na\nå\n";
  EXPECT_EQ(run(kSort + words_of("--by k --locale sv_SE.UTF-8"), table),
            prints("k\na\nZ\nå\nä\nö\n"));
  EXPECT_EQ(run(kSort + words_of("--by k:desc --locale sv_SE.UTF-8"), table),
            prints("k\nö\nä\nå\nZ\na\n"));
  EXPECT_EQ(run(words_of("env LC_ALL=sv_SE.UTF-8") + kSort, "a\nZ\n"), prints("Z\na\n"));
  EXPECT_EQ(shell("ln -s \"$(command -v externalMergeSort.exe)\" sort; unset LC_ALL LC_COLLATE;"
                  "export LANG=sv_SE.UTF-8; printf 'a\\nZ\\n' >f;"
                  "./sort f; LC_COLLATE=C ./sort f; ./sort --locale C f; LC_ALL=absent ./sort f",
                  TempDir())
                .out,
            "a\nZ\nZ\na\nZ\na\nZ\na\n");
}

TEST(SortLocale, RefusesOneThatIsMissingOrOfAnotherEncodingThanTheTable) {
  EXPECT_TRUE(fails(run(kSort + Words{"--locale=xx_XX"}), 2, "locale -a"));
  if (!has_locale("de_DE.ISO-8859-1"))
    GTEST_SKIP() << "the locale de_DE.ISO-8859-1 is not installed";
  EXPECT_TRUE(fails(run(kSort + words_of("--by 1 --locale de_DE.ISO-8859-1")), 2, "de_DE.UTF-8"));
}

}  // namespace
}  // namespace test
