#include <gtest/gtest.h>

#include <map>

#include "common/cells/KeyColumns.hpp"
#include "common/table/parse/Field.hpp"
#include "tests/support/Process.hpp"
#include "tests/support/StringSource.hpp"

namespace test {
namespace {

using common::CellType;

/// A table whose columns are `x`, with `cells`, and `row`.
std::string column_of(const Words& cells, char separator = ';') {
  std::string text = std::string("x") + separator + "row\n";
  for (const std::string& cell : cells) text += '"' + cell + '"' + separator + "r\n";
  return text;
}

struct OpenColumns {
  OpenColumns(const std::string& text, const std::string& by,
              const common::CellOptions& options = {})
      : specs(common::parse_column_specs(by)),
        table(source_of(text), {}, columns_of(specs)),
        columns(table, specs, options) {}

  /// The distinct cells of the last key in ascending order, and then the missing; or the error.
  std::string ordered(std::size_t threads = 1, std::size_t chunk_bytes = 1 << 16) {
    struct Worker {
      common::Chunk chunk;
      std::map<std::string, std::string> cells;
    };
    std::vector<Worker> workers(threads);
    const auto take = [&](Worker& worker, common::Turn& /*turn*/) {
      return table.read(worker.chunk, {chunk_bytes});
    };
    const auto work = [&](Worker& worker, common::Turn& turn) {
      common::CellEncoder encoder(columns, turn);
      common::Buffer key;
      common::Buffer scratch;
      for (common::RowParser row = table.rows_of(worker.chunk); row.next();) {
        std::string_view cell;
        for (std::size_t i = 0; i < columns.size(); ++i) {
          key.clear();
          cell = common::value_of(row.fields()[table.keys()[i]], scratch);
          if (!encoder.append(key, i, cell, row)) key.append("\xFF" + std::string(cell));
        }
        worker.cells.emplace(key.view(), cell);
      }
    };
    try {
      common::run_workers(workers, take, work);
    } catch (const common::InputError& error) {
      return error.what();
    }
    std::map<std::string, std::string> cells;
    for (Worker& worker : workers) cells.merge(worker.cells);
    std::string list;
    for (const auto& [key, cell] : cells) list += (list.empty() ? "" : " ") + cell;
    return list;
  }

  std::vector<common::ColumnSpec> specs;
  common::TableReader table;
  common::KeyColumns columns;
};

std::string ordered(const Words& cells, const std::string& type,
                    const common::CellOptions& options = {}, char separator = ';') {
  return OpenColumns(column_of(cells, separator), "x:" + type, options).ordered();
}

TEST(KeyColumns, AnyCellShowsTheDecimalMark) {
  EXPECT_EQ(ordered({"1,234", "2", "1,5"}, "num"), "1,234 1,5 2");
  EXPECT_EQ(ordered({"1,234", "2", "$1.5"}, "num"), "$1.5 2 1,234");
  EXPECT_EQ(ordered({"1,234", "2", "1 000,000"}, "num"), "1,234 2 1 000,000");
  EXPECT_EQ(ordered({"1,234", "2", "1.234"}, "num", {}, ','), "1.234 2 1,234");
  EXPECT_EQ(OpenColumns("a;b\n0,5;2\n1;1,234\n", "a:num,b:num").ordered(), "1,234 2");
  EXPECT_PRED2(contains, ordered({"2", "1,234"}, "num"), "--decimal-comma or --decimal-point");
  EXPECT_PRED2(contains, ordered({"1,5"}, "num", {}, ','), "only with --decimal-comma");
  EXPECT_EQ(ordered({"1,5", "2.5"}, "num"),
            "text: line 3: '2.5' in column 'x' and '1,5' on line 2 have different decimal marks;"
            " choose one with --decimal-comma or --decimal-point");
  EXPECT_EQ(ordered({"1.234", "2.5", "1,5"}, "num", {common::DecimalMark::kComma}),
            "1,5 2.5 1.234");
}

TEST(KeyColumns, AnyCellShowsWhetherTheDayIsFirst) {
  EXPECT_EQ(ordered({"01/12/25", "02/01/25", "15/01/25"}, "date"), "02/01/25 15/01/25 01/12/25");
  EXPECT_EQ(ordered({"02/01/25", "01/12/25", "01/15/25"}, "date"), "01/12/25 01/15/25 02/01/25");
  EXPECT_EQ(ordered({"02/02/25", "2025-01-03"}, "date"), "2025-01-03 02/02/25");
  EXPECT_EQ(ordered({"01/12/25", "02/01/25"}, "dmy"), "02/01/25 01/12/25");
  EXPECT_PRED2(contains, ordered({"01/12/25", "15 Jan 2025"}, "date"), ":dmy or :mdy");
  EXPECT_PRED2(contains, ordered({"24-01-31", "23-12-05"}, "date"), ":dmy or :mdy");
  EXPECT_PRED2(contains, ordered({"15/01/25", "01/15/25"}, "date"), "neither :dmy nor :mdy");
  EXPECT_PRED2(contains, ordered({"15/01/25"}, "mdy"), "is a date as :dmy");
  EXPECT_PRED2(contains, ordered({"30/02/25"}, "date"), "line 2: '30/02/25' in column 'x' is not");
}

TEST(KeyColumns, ADecimalCommaShowsItselfBetweenTabs) {
  EXPECT_EQ(ordered({"1,234", "1.234", "2,5"}, "num", {}, '\t'), "1,234 2,5 1.234");
  EXPECT_EQ(ordered({"1.234", "1,234", "2"}, "num", {}, '\t'), "1.234 2 1,234");
  EXPECT_PRED2(contains, ordered({"2.5", "1,5"}, "num", {}, '\t'), "different decimal marks");
}

TEST(KeyColumns, OnlyAnEarlierCellOfAnotherColumnShowsTheDecimalMark) {
  const std::string text = "a;b\n1,234;2.5\n2,000;1\n3;1\n";
  EXPECT_PRED2(contains, OpenColumns(text, "a:num,b:num").ordered(), "--decimal-point");
  EXPECT_EQ(OpenColumns(text, "b:num,a:num").ordered(), "3 1,234 2,000");
}

TEST(KeyColumns, ThePartsOfATableShareTheirConventions) {
  const auto after = [](const std::string& first, const Words& cells, const std::string& by) {
    common::KeyColumns::Conventions conventions;
    OpenColumns(column_of({first}), by).columns.match_conventions(conventions);
    OpenColumns second(column_of(cells), by);
    second.columns.match_conventions(conventions);
    return second.ordered();
  };
  EXPECT_EQ(after("13/01/24", {"01/02/24", "02/01/24"}, "x:date"), "02/01/24 01/02/24");
  EXPECT_PRED2(contains, after("13/01/24", {"01/13/24", "01/02/24"}, "x:date"), "different orders");
  EXPECT_EQ(after("1,5", {"2", "1,234"}, "x:num"), "1,234 2");
  EXPECT_PRED2(contains, after("1,5", {"2.5"}, "x:num"), "different decimal marks");
}

TEST(KeyColumns, SizesAndTimesAreReadLikeOtherTypes) {
  EXPECT_EQ(ordered({"1.5G", "-", "900K", "20 MB", "512"}, "size"), "512 900K 20 MB 1.5G -");
  EXPECT_EQ(ordered({"1,5G", "1,250G", "1.100M"}, "size", {}, '\t'), "1.100M 1,250G 1,5G");
  EXPECT_PRED2(contains, ordered({"1,250G"}, "size"), "either a decimal or a thousands mark");
  EXPECT_PRED2(contains, ordered({"1K", "big"}, "size"),
               "line 3: 'big' in column 'x' is not a size");
  EXPECT_EQ(ordered({"1:15 PM", "NA", "9:30 AM", "10:00 AM", "12:05 AM"}, "time"),
            "12:05 AM 9:30 AM 10:00 AM 1:15 PM NA");
  EXPECT_PRED2(contains, ordered({"9:61"}, "time"), "is not a time");
}

TEST(KeyColumns, PointsOutASpreadsheetsSerialDate) {
  EXPECT_PRED2(contains, ordered({"45366"}, "date"), "serial date, which :num orders");
  EXPECT_PRED2(contains, ordered({"45366.75"}, "dmy"), "serial date");
  EXPECT_FALSE(contains(ordered({"20241301"}, "date"), "serial date"));
}

TEST(KeyColumns, MissingValuesHaveNoKey) {
  common::CellOptions options;
  add_nulls(options, "-999, tbd");
  EXPECT_EQ(ordered({"-999", "TBD", "n/a", "3"}, "num", options), "3 -999 TBD n/a");
  EXPECT_EQ(ordered({"-", "2024-01-31"}, "date"), "2024-01-31 -");
  EXPECT_EQ(ordered({"NA", "c10", "c9"}, "natural"), "c9 c10 NA");
}

TEST(KeyColumns, ABadCellNamesTheOptionThatFitsItsRow) {
  EXPECT_PRED2(contains, ordered({"kg", "1"}, "num"), "--header-rows 2");
  EXPECT_PRED2(contains, ordered({"2024-01-31", "Total"}, "date"), "--footer-rows");
  EXPECT_EQ(ordered({"1", "tbd"}, "num"),
            "text: line 3: 'tbd' in column 'x' is not a number; --null names a word for no value;"
            " without :num the column is text; --bad-rows FILE sets such rows aside");
}

TEST(KeyColumns, AColumnHasOneUnit) {
  EXPECT_EQ(ordered({"$3", "2", "1 $"}, "num"), "1 $ 2 $3");
  EXPECT_PRED2(contains, ordered({"$3", "2", "1%"}, "num"), "another unit than '$3' on line 2");
  common::KeyColumns::Units units;
  OpenColumns(column_of({"$3"}), "x:num").columns.match_units(units);
  OpenColumns second(column_of({"€3"}), "x:num");
  second.columns.match_units(units);
  EXPECT_PRED2(contains, second.ordered(), "another unit than '$3'");
}

TEST(KeyColumns, BeyondTheSurveyOnlyEarlierCellsCountAtAnyThreadCount) {
  const auto far_apart = [](const std::string& filler, const Words& cells) {
    std::string text = "x;row\n";
    for (const std::string& cell : cells) {
      for (int row = 0; row < 1100; ++row) text += filler + ';' + std::string(1000, 'r') + '\n';
      text += cell + ";r\n";
    }
    return text;
  };
  for (const std::size_t threads : {1U, 4U}) {
    const auto read = [&](const std::string& by, const std::string& filler, const Words& cells) {
      return OpenColumns(far_apart(filler, cells), by).ordered(threads, 65536 / threads);
    };
    EXPECT_EQ(read("x:num", "2", {"0,5", "1,234"}), "0,5 1,234 2");
    EXPECT_PRED2(contains, read("x:num", "2", {"1,234", "0,5"}), "line 1102: '1,234'");
    EXPECT_PRED2(contains, read("x:num", "2", {"$1", "€1"}), "line 2203: '€1'");
    EXPECT_PRED2(contains, read("x:date", "31/1/24", {"1/31/24"}), "line 1102: '1/31/24'");
  }
}

TEST(KeyColumns, SaysWhichTypeWouldChangeTheOrder) {
  const auto likely = [](const Words& cells) {
    return OpenColumns(column_of(cells), "x").columns.likely_type(0);
  };
  EXPECT_EQ(likely({"10", "NA", "9"}), CellType::kNumber);
  EXPECT_EQ(likely({"9", "95", "1", "10"}), CellType::kNumber);
  EXPECT_EQ(likely({"10,5", "9,5"}), CellType::kNumber);
  EXPECT_EQ(likely({"Feb 1 2000", "Jan 1 2000"}), CellType::kDate);
  EXPECT_EQ(likely({"01/12/2025", "02/01/2025"}), CellType::kDate);
  EXPECT_EQ(likely({"10", "09", "NA", "10.0"}), std::nullopt);
  EXPECT_EQ(likely({"10", "9", "x"}), std::nullopt);
  EXPECT_EQ(likely({"2024-02-01", "2023-12-31"}), std::nullopt);
  EXPECT_EQ(OpenColumns(column_of({"10", "9"}), "x:text").columns.likely_type(0), std::nullopt);
}

}  // namespace
}  // namespace test
