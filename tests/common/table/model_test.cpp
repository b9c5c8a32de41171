// Random tables, saved in every way, are read back and written back.

#include <gtest/gtest.h>

#include "common/keys/Random.hpp"
#include "tests/common/table/ReadTable.hpp"

namespace test {
namespace {

using Rows = std::vector<Words>;

/// Saves a table with no help from the code under test.
class SavedTable {
 public:
  explicit SavedTable(std::uint64_t seed) : random_(seed) {
    choose_form();
    const std::size_t width = 2 + random_.below(3);
    std::string above;
    if (chance(3)) above += "# made by x, y; \"z" + line_end_;
    if (chance(4)) above += "Stock list" + line_end_ + line_end_;
    Words header;
    for (std::size_t i = 0; i < width; ++i) header.push_back("col" + std::to_string(i));
    rows.push_back(header);
    std::string text = above + line_of(header);
    if (options.header_rows == 2) text += line_of(Words(width, "kg"));

    std::string reordered = text;
    std::string skipped;
    for (std::size_t count = chance(20) ? 1200 : 2 + random_.below(30); count > 0; --count) {
      const std::string noise = chance(10) ? random_noise(width) : "";
      Words& row = rows.emplace_back(Words{std::to_string(count)});
      while (row.size() < width) row.push_back(random_value());
      const std::string line = line_of(row);
      text += noise + line;
      reordered += line;
      skipped += noise;
    }
    const std::string footer = options.footer_rows == 1 ? "Total" + line_end_ + line_end_ : "";
    bytes = encoded(text + footer);
    written_back = encoded(reordered + skipped + footer);
  }

  TableOptions options;
  Rows rows;  ///< The header too.
  std::string bytes;
  std::string written_back;  ///< With the skipped lines after the rows.

 private:
  enum class Encoding { kUtf8, kMarkedUtf8, kUtf16, kLatin };

  bool chance(std::uint64_t one_in) { return random_.below(one_in) == 0; }
  std::string pick(const Words& choices) { return choices[random_.below(choices.size())]; }

  void choose_form() {
    separator_ = pick({",", ";", "\t", "|", ", ", "   "});
    line_end_ = pick({"\n", "\r\n", "\r"});
    encoding_ = static_cast<Encoding>(random_.below(4));
    if (separator_ == "   ") {
      options.separator = ' ';
      options.spacing = common::Dialect::Spacing::kAligned;
    } else if (chance(5)) {
      options.quote.reset();
    }
    if (options.quote && chance(3)) options.quote = '\'';
    options.quote_is_given = true;
    if (chance(3)) options.escape = '\\';
    if (chance(3)) options.comment = "#";
    options.header_rows = 1 + random_.below(2);
    options.footer_rows = random_.below(2);
  }

  std::string random_noise(std::size_t width) {
    if (options.comment && chance(2)) return "#\",'\t\\x" + line_end_;
    return chance(2) || separator_ == "   " ? line_end_ : line_of(Words(width, ""));
  }

  std::string random_value() {
    std::string value;
    for (std::size_t count = random_.below(6); count > 0; --count) {
      value +=
          options.quote
              ? pick({"a", "b", "é.", ",", ";", "\t", "|", " ", "\"", "'", "\\", "#", "\n", "\r\n"})
              : pick({"a", "é.", "\"", "'", "\\", "#"});
    }
    return value;
  }

  std::string line_of(const Words& values) {
    std::string line;
    for (const std::string& value : values) {
      const bool needs_quotes = value.find_first_of(",;\t| \"'\r\n") != std::string::npos ||
                                (value.empty() && separator_ == "   ");
      const bool quoted = options.quote && (needs_quotes || (!value.empty() && chance(6)));
      if (&value != values.data()) line += separator_;
      if (quoted) line += *options.quote;
      for (const char c : value) {
        if (c == options.escape || c == options.quote) line += options.escape.value_or(c);
        line += c;
      }
      if (quoted) line += *options.quote;
    }
    return line + line_end_;
  }

  std::string encoded(const std::string& text) const {
    if (encoding_ == Encoding::kUtf8) return text;
    if (encoding_ == Encoding::kMarkedUtf8) return "\xEF\xBB\xBF" + text;
    std::string result = encoding_ == Encoding::kUtf16 ? "\xFF\xFE" : "";
    for (const char c : text) {
      if (c == '\xC3') continue;  // é is the only character beyond ASCII.
      result += c == '\xA9' ? '\xE9' : c;
      if (encoding_ == Encoding::kUtf16) result += '\0';
    }
    return result;
  }

  common::Random random_;
  std::string separator_;
  std::string line_end_;
  Encoding encoding_ = Encoding::kUtf8;
};

void add_values(const common::TableReader& table, const common::Chunk& chunk, Rows& rows) {
  common::Buffer scratch;
  for (common::RowParser parser = table.rows_of(chunk); parser.next();) {
    Words& row = rows.emplace_back();
    for (const std::string_view field : parser.fields())
      row.emplace_back(common::value_of(field, scratch));
  }
}

TEST(TableModel, EveryFormIsReadAndWrittenBack) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const SavedTable saved(seed);
    const std::size_t chunk_bytes = seed % 3 == 0 ? 1 << 20 : 1 + seed;
    const Words keys = {seed % 2 == 0 ? "col1" : "2"};
    try {
      common::TableReader table(source_of(saved.bytes, 1 + 7 * seed), saved.options, keys);
      common::Chunk chunk;
      Rows ahead = {table.header()};
      table.look_ahead(chunk, 200);
      add_values(table, chunk, ahead);
      Rows rows = {table.header()};
      while (table.read(chunk, {.bytes = chunk_bytes})) add_values(table, chunk, rows);
      ASSERT_EQ(rows, saved.rows) << saved.bytes.substr(0, 300);
      ASSERT_GT(ahead.size(), 1U);
      rows.resize(ahead.size());
      ASSERT_EQ(ahead, rows);
      ASSERT_EQ(write_back(saved.bytes, keys, saved.options, chunk_bytes), saved.written_back);
    } catch (const common::Error& error) {
      FAIL() << error.what() << '\n' << saved.bytes.substr(0, 300);
    }
  }
}

TEST(TableModel, WhatIsWrittenInADialectReadsBack) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    SavedTable saved(seed);
    TableOptions& options = saved.options;
    const common::Dialect dialect{",\t"[seed % 2], options.quote, options.escape};
    common::Buffer text;
    for (const Words& row : saved.rows) {
      for (const std::string& value : row) {
        common::append_field(text, value, dialect);
        text.append(&value == &row.back() ? '\n' : dialect.separator);
      }
    }
    common::TableReader table(
        source_of(std::string(text.view())),
        {.quote = options.quote, .quote_is_given = true, .escape = options.escape}, {});
    Rows rows = {table.header()};
    for (common::Chunk chunk; table.read(chunk);) add_values(table, chunk, rows);
    ASSERT_EQ(rows, saved.rows) << "seed " << seed;
  }
}

}  // namespace
}  // namespace test
