#include <gtest/gtest.h>

#include <array>
#include <ctime>

#include "common/cells/CellDate.hpp"
#include "common/cells/CellNumber.hpp"
#include "common/cells/CellSize.hpp"
#include "common/cells/ColumnSpec.hpp"
#include "common/cells/Folding.hpp"
#include "common/cells/NaturalKey.hpp"
#include "common/keys/Random.hpp"
#include "common/table/parse/Missing.hpp"
#include "tests/support/Process.hpp"

namespace test {
namespace {

using common::DayOrder;
using common::DecimalMark;

/// Empty if `cell` is no number.
std::string number_key(const std::string& cell, DecimalMark mark = DecimalMark::kPoint) {
  static common::Buffer padded, scratch, key;
  padded.clear();
  key.clear();
  padded.append(cell + "999");
  const auto number = common::read_cell_number(padded.view().substr(0, cell.size()), mark, scratch);
  if (number) append_value_key(key, *number);
  return std::string(key.view());
}

std::string date_key(const std::string& cell, DayOrder order = DayOrder::kDayFirst) {
  static common::Buffer key;
  key.clear();
  if (const auto date = common::read_cell_date(cell, order)) append_value_key(key, *date);
  return std::string(key.view());
}

std::string size_key(const std::string& cell) {
  static common::Buffer padded, scratch, key;
  padded.clear();
  key.clear();
  padded.append(cell);
  const auto size = common::read_cell_size(padded.view(), DecimalMark::kPoint, scratch);
  if (size) append_value_key(key, *size);
  return std::string(key.view());
}

std::string time_key(const std::string& cell) {
  static common::Buffer key;
  key.clear();
  if (const auto time = common::read_cell_time(cell)) append_value_key(key, *time);
  return std::string(key.view());
}

/// Expects equal keys within each group, and rising ones from group to group.
template <typename KeyOf>
void expect_rising(const std::vector<Words>& groups, KeyOf key_of) {
  std::string before;
  for (const Words& group : groups) {
    const std::string key = key_of(group[0]);
    EXPECT_LT(before, key) << group[0];
    for (const std::string& cell : group) EXPECT_EQ(key_of(cell), key) << cell;
    before = key;
  }
}

/// Two keys must compare as their values do, and neither may start the other.
template <typename Value>
void expect_like_values(std::vector<std::pair<Value, std::string>> keys) {
  std::sort(keys.begin(), keys.end());
  for (std::size_t i = 1; i < keys.size(); ++i) {
    const auto& [value, key] = keys[i];
    const auto& [last_value, last_key] = keys[i - 1];
    ASSERT_TRUE(value == last_value ? key == last_key
                                    : last_key < key && !key.starts_with(last_key));
  }
}

TEST(CellNumber, ReadsEveryNotation) {
  expect_rising(
      {{"-inf", "-Infinity", "\u2212INF", "(inf)", "-∞"},
       {"-1e1000000000000000000"},
       {"-1234.5", "($1,234.50)", "$(1,234.5)", "$ (1 234.5)", "1'234.5-", "-€1\u00A0234.5",
        "€-1234.5", "\u22121\u202F234.5 €", "(1’234.5) CHF", "1234.5 kr-", "-R$ 1234.5"},
       {"-5", "(5)", "5-", "(5%)", "(5)%", "-5 %", "- 5"},
       {"0", "-0", "($0.00)", "0e9"},
       {"1e-5", "1E\u22125"},
       {".5", "$.50", "+0.5"},
       {"7", "007", "7.", "7.0", " 7\u00A0", "£7", "7¥", "US$7", "7 zł", "₹7", "+$7"},
       {"12345678", "1,23,45,678", "12,345,678", "12 345 678"},
       {"1e1000000000000000000"},
       {"inf", "+Inf", "infinity"}},
      [](const std::string& cell) { return number_key(cell); });
  EXPECT_EQ(number_key("-1.234.567,5 €", DecimalMark::kComma), number_key("-1234567.5"));
}

TEST(CellNumber, RefusesWhatIsNoNumber) {
  for (const std::string cell :
       {"",       "$",     "abc", "1x",   "1e",      "1.2.3", "--5",      "-5-",       "(-5)",
        "(5",     "5)",    "$5%", "$$5",  "$5€",     "1 2",   "12 34 56", "1,234 567", "1234,567",
        "1,2345", "0,123", "5.-", "1,23", "1,234e3", "infi",  "0x10",     "1\t234",    "2024-01"}) {
    EXPECT_EQ(number_key(cell), "") << cell;
  }
}

TEST(CellNumber, AgreesWithWholeCents) {
  common::Random random(1);
  const auto pick = [&](const Words& words) { return words[random.below(words.size())]; };
  std::vector<std::pair<std::int64_t, std::string>> keys;
  for (int i = 0; i < 20'000; ++i) {
    const std::uint64_t cents = random.next() >> (1 + random.below(63));
    const bool negative = random.below(2) == 0;
    const bool comma = random.below(2) == 0;
    std::string cell = std::to_string(cents / 100);
    const std::string grouping = pick({"", comma ? "." : ",", " ", "'", "\u00A0"});
    for (std::size_t at = cell.size(); at > 3;) cell.insert(at -= 3, grouping);
    cell += (comma ? ',' : '.') + std::to_string(100 + cents % 100).substr(1) + pick({"", "00"});
    if (random.below(8) == 0) cell = std::to_string(cents) + "e-2";
    // In each of these, # stands for the cell so far.
    const auto wrap = [&cell](std::string form) { cell = form.replace(form.find('#'), 1, cell); };
    wrap(pick({"#", "$#", "# €", "#%"}));
    if (negative) wrap(pick({"-#", "(#)", "#-", "\u2212#"}));
    keys.emplace_back(static_cast<std::int64_t>(cents) * (negative ? -1 : 1),
                      number_key(cell, comma ? DecimalMark::kComma : DecimalMark::kPoint));
    ASSERT_NE(keys.back().second, "") << cell;
  }
  expect_like_values(keys);
}

TEST(CellDate, ReadsEveryNotation) {
  expect_rising(
      {{"0000-01-01T00:00+23:59"},
       {"1969-01-01", "1/1/69"},
       {"2000-02-29"},
       {"2014-03-14", "14-Mar-14", "14MAR2014"},
       {"2016-12-31 23:59:60Z"},
       {"2017-01-01", "2016-12-31 24:00", "2017-01", "Jan 2017", "Jan 1 2017",
        "1st of January 2017"},
       {"2024-01-31", "2024/1/31", "20240131", "31/01/2024", "31.01.2024", "31. 1. 2024", "31/1/24",
        "31 Jan 2024", "Jan 31, 2024", "jan. 31st 2024", "2024-Jan-31",
        "Wednesday, January 31, 2024", " 2024-01-31 12:00 AM "},
       {"2024-01-31T09:00:00Z", "31/Jan/2024:10:00:00 +0100", "Wed, 31 Jan 2024 09:00:00 GMT",
        "Wed Jan 31 09:00:00 UTC 2024", "20240131T090000", "202401310900", "2024-01-31 9 a.m.",
        "Jan 31, 2024 at 9:00\u202FAM", "2024-01-30 23:30-09:30", "2024-01-31 10:00 GMT+1",
        "2024-01-31 09:00:00.000+00"},
       {"2024-01-31 09:00:00.0000000000000000000001"},
       {"2024-01-31 09:00:00.5", "2024-01-31 09:00:00,500"},
       {"2024-01-31 12:00", "31/01/2024, 12:00 pm"},
       {"2024-09-01", "1 Sept 2024"},
       {"2068-12-31", "31/12/68"},
       {"9999-12-31T23:59-23:59"}},
      [](const std::string& cell) { return date_key(cell); });
  EXPECT_EQ(date_key("1/31/24", DayOrder::kMonthFirst), date_key("2024-01-31"));
}

TEST(CellDate, RefusesWhatDoesNotExist) {
  for (const std::string cell : {"",
                                 "2023-02-29",
                                 "1900-02-29",
                                 "2024-04-31",
                                 "2024-13-01",
                                 "2024-00-10",
                                 "0000-00-00",
                                 "1/31/2024",
                                 "31/01/202",
                                 "31/01-2024",
                                 "2024",
                                 "2024.10",
                                 "45123",
                                 "Jan",
                                 "Jan 24",
                                 "Jan 31",
                                 "31 Jax 2024",
                                 "2024-01-31 24:01",
                                 "2024-01-31 10:60",
                                 "2024-01-31 13:00 PM",
                                 "2024-01-31 10",
                                 "2024-01-31T",
                                 "2024-01-31 10:00 CST",
                                 "2024-01-31 10:00+2500",
                                 "2024-01-311",
                                 "10:00"}) {
    EXPECT_EQ(date_key(cell), "") << cell;
  }
}

TEST(CellDate, AgreesWithTheCLibrary) {
  constexpr std::array kFormats = {
      "%Y-%m-%dT%H:%M:%S",  "%d/%m/%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%d/%b/%Y:%H:%M:%S",
      "%B %e, %Y %H:%M:%S", "%Y%m%d%H%M%S",      "%a, %d %b %Y %H:%M:%S"};
  const Words offsets = {" -0130", "Z", "+01:30", " +03"};
  common::Random random(2);
  std::vector<std::pair<std::time_t, std::string>> keys;
  for (int i = 0; i < 20'000; ++i) {
    // From 1843 on, in steps of half an hour for some, so that they meet.
    const auto moment = static_cast<std::time_t>(i % 2 == 0 ? random.below(1ULL << 34)
                                                            : 1800 * random.below(5000)) -
                        4'000'000'000;
    const std::size_t offset = random.below(offsets.size());
    const std::time_t local = moment + 5400 * (static_cast<std::time_t>(offset) - 1);
    const std::size_t format = random.below(kFormats.size());
    std::tm fields{};
    std::array<char, 64> text{};
    ASSERT_GT(std::strftime(text.data(), text.size(), kFormats[format], gmtime_r(&local, &fields)),
              0U);
    keys.emplace_back(moment, date_key(text.data() + offsets[offset],
                                       format == 2 ? DayOrder::kMonthFirst : DayOrder::kDayFirst));
    ASSERT_NE(keys.back().second, "") << text.data();
  }
  expect_like_values(keys);
}

TEST(NaturalKey, OrdersAsVersions) {
  const std::string long_number(300, '9');
  expect_rising({{"."},
                 {".."},
                 {".0"},
                 {".A"},
                 {"1"},
                 {"a~"},
                 {"a"},
                 {"a.tar.gz"},
                 {"a1.tar.gz"},
                 {"chr2", "chr02"},
                 {"chr10"},
                 {"chr" + long_number},
                 {"chr1" + long_number},
                 {"chrX"},
                 {"chr_"}},
                [](const std::string& cell) {
                  common::Buffer key;
                  append_natural_key(key, cell);
                  return std::string(key.view());
                });
}

TEST(Missing, KnowsTheWordsInAnyCase) {
  for (const std::string cell : {"", "na", "N/a", "NaN", "null", "None", "\\N", "-", ".", "#n/a",
                                 "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"}) {
    EXPECT_TRUE(common::is_missing(cell)) << cell;
  }
  for (const std::string cell : {"N", "Nat", "-1", "..", "#1", "0"}) {
    EXPECT_FALSE(common::is_missing(cell)) << cell;
  }
}

TEST(Folding, IgnoresCaseAndComposition) {
  const auto folded = [](const std::string& text) {
    common::Buffer out;
    EXPECT_EQ(append_folded(out, text), HAVE_UTF8PROC || text == "@AZ[az");
    return std::string(out.view());
  };
  EXPECT_EQ(folded("@AZ[az"), "@az[az");
  EXPECT_EQ(folded("ÉCOLE"), HAVE_UTF8PROC ? "école" : "École");
  if (!HAVE_UTF8PROC) return;
  EXPECT_EQ(folded("JOSE\u0301"), "josé");
  EXPECT_EQ(folded("Straße ΟΔΟΣ"), folded("STRASSE οδος"));
  EXPECT_EQ(folded("\u0390\u0390"), folded("Ι\u0308\u0301ι\u0308\u0301"));
}

// A character of three bytes sends the whole text through the general normalisation.
TEST(Folding, ByCharacterAgreesWithNormalisation) {
  if (!HAVE_UTF8PROC) GTEST_SKIP() << "no utf8proc";
  const auto utf8 = [](std::uint64_t point) {
    if (point < 0x80) return std::string(1, static_cast<char>(point));
    return std::string{static_cast<char>(0xC0 | point >> 6),
                       static_cast<char>(0x80 | (point & 0x3F))};
  };
  common::Random random(1);
  common::Buffer alone;
  common::Buffer general;
  for (std::uint64_t point = 0; point < 8 * 0x800; ++point) {
    std::string text;
    for (std::uint64_t ascii = random.below(20); ascii > 0; --ascii)
      text += utf8(random.below(0x80));
    text += utf8(random.below(0x800)) + utf8(point % 0x800) + utf8(random.below(0x80));
    alone.clear();
    general.clear();
    append_folded(alone, text);
    append_folded(general, text + "€");
    ASSERT_EQ(std::string(alone.view()) + "€", general.view());
  }
}

TEST(Folding, TrimsEveryKindOfSpace) {
  EXPECT_EQ(common::trimmed_of_spaces("\u00A0 \ta b\u202F\u3000\u2009"), "a b");
  EXPECT_EQ(common::trimmed_of_spaces("à"), "à");  // It ends in the byte 0xA0.
  EXPECT_EQ(common::trimmed_of_spaces("\u00A0"), "");
}

TEST(CellSize, IsAnExactNumberOfBytes) {
  expect_rising({{"-1G"},
                 {"0", "0K", "0.0 B"},
                 {"512", "512B", " 512 bytes ", ".5k"},
                 {"1K", "1024", "1,024", "1 KB", "1kB", "1KiB", "1Ki", "1\u00A0kb", "+1K"},
                 {"1.1K", "1126.4"},
                 {"900K"},
                 {"1,024 KB", "1M"},
                 {"20 MB"},
                 {"1.5G", "1536M"},
                 {"3GiB"},
                 {"1E", "1024P", "1152921504606846976"},
                 {"1152921504606846977"},
                 {"9Y", "10880332376531662572355584"}},
                size_key);
  for (const char* cell : {"K", "1X", "1KK", "1iB", "1 K B", "5%", "$5K", "5 kr", "inf", "1.2.3G"})
    EXPECT_EQ(size_key(cell), "") << cell;
}

TEST(CellTime, IsATimeOfDayOrADuration) {
  expect_rising({{"-100:00"},
                 {"-0:00:01.5", "\u22120:00:01.50"},
                 {"-0:00:01"},
                 {"0:00", "-0:00", "12 AM", "12:00:00 a.m."},
                 {"12:05 AM", "00:05"},
                 {"9:30 AM", "09:30:00.0", "9:30am", "+9:30"},
                 {"12:00 PM", "12:00"},
                 {"1:15 PM", "13:15", "1:15\u202FPM"},
                 {"13:15:02"},
                 {"13:15:02.25", "13:15:02,25"},
                 {"23:59:60"},
                 {"24:00"},
                 {"100:05:00"},
                 {"999999999:59"}},
                time_key);
  for (const char* cell : {"9", "0930", "9:5", "9:60", "9:30:60", "13:00 PM", "-1:00 PM", "1:23.4",
                           "9:30Z", "1:02:03:04", "1000000000:00", ":30", "-", "2024-01-31 10:00"})
    EXPECT_EQ(time_key(cell), "") << cell;
}

TEST(CellDate, HasTheSameValueByTheFastPath) {
  common::Random random(31);
  std::size_t dates = 0;
  for (int round = 0; round < 20'000; ++round) {
    std::string cell = Words{"2024-02-29", "31.01.2024", "12/11/1900"}[random.below(3)];
    for (int i = 0; i < 2; ++i) cell[random.below(cell.size())] = "01239-/. x"[random.below(10)];
    const auto order = static_cast<DayOrder>(random.below(3));
    const auto fast = common::read_fixed_day(cell, order);
    if (!fast) continue;
    ++dates;
    const auto slow = common::read_cell_date(cell, order);
    ASSERT_TRUE(slow && slow->minute == fast->minute) << cell;
  }
  EXPECT_GT(dates, 1000U);
}

TEST(CellDate, MayBeInTheBracketsOfALog) {
  for (const char* cell : {"[31/Jan/2025:10:00:00", "[31/Jan/2025:11:00:00 +0100]",
                           "[Fri Jan 31 10:00:00 2025]", "[2025-01-31 10:00:00,000]"})
    EXPECT_EQ(date_key(cell), date_key("2025-01-31T10:00")) << cell;
  for (const char* cell : {"2025-01-31]", "[[2025-01-31]]", "[]", "["})
    EXPECT_EQ(date_key(cell), "") << cell;
}

TEST(ColumnSpec, TakesATypeAndADirectionInEitherOrder) {
  std::string read;
  for (const auto& spec : common::parse_column_specs("a,b:num:desc,c:desc:dmy,d:e:asc,:num")) {
    read += spec.column + '|' + std::string(type_name(spec.type)) + (spec.descending ? "- " : "+ ");
  }
  EXPECT_EQ(read, "a|+ b|num- c|dmy- d:e|+ :num|+ ");
}

}  // namespace
}  // namespace test
