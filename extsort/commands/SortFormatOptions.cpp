#include "extsort/commands/SortFormatOptions.hpp"

#include <utility>

#include "common/cli/FileOptions.hpp"

namespace extsort::files {

using common::OptionParser;
using common::UsageError;

SortFormatOptions::SortFormatOptions(const common::Context& context, Locale locale)
    : context_(context), locale_(std::move(locale)) {
  rows_.table.text = context.text_options();
}

void SortFormatOptions::add_to(OptionParser& parser) {
  add_common(parser);
  parser.group(kSharedSubject, [&] { add_for_order(parser); });
  parser.group("lines", [&] { add_for_lines(parser); });
  parser.group("tables", [&] { add_for_tables(parser); });
}

void SortFormatOptions::add_common(OptionParser& parser) {
  parser.add("-k, --key F[.C][OPTS][,F[.C][OPTS]]",
             "a key from field F, character C, to another or\n"
             "the line's end; OPTS are any of bdfghiMnRrV",
             [this](const std::string& key) { lines("-k").keys.emplace_back(key); });
  parser.add("--by COL[:TYPE][:desc][,...]",
             "sort tables by columns, named or numbered; TYPE:\n"
             "num, size, date, dmy, mdy, time, natural, text",
             [this](const std::string& list) {
               for (common::ColumnSpec& key : common::parse_column_specs(list))
                 rows_.keys.push_back(std::move(key));
             });
  parser.add("-t, --field-separator CHAR",
             "what separates fields (default: blanks in\nlines; detected in tables), or whitespace",
             [this](const std::string& value) { separators_.push_back(value); });
  // Edition 0, here and for --stable: --n and --st keep the meaning that GNU sort gives them.
  parser.since(0, [&] {
    add_ordering(parser, "-n, --numeric-sort", "order lines as decimal numbers of any length");
  });
  parser.add_flag("-r, --reverse", "reverse the order", reverse_);
  parser.add_flag("-u, --unique", "keep only the first of each key", rows_.unique);
}

void SortFormatOptions::add_for_order(OptionParser& parser) {
  parser.add_flag("-f, --ignore-case", "compare ASCII letters as capitals", rows_.fold_case);
  parser.since(2, [&] {
    parser.add("--locale NAME",
               "order text as this locale does, such as\nsv_SE.UTF-8 (default: by bytes)",
               [this](const std::string& name) { locale_ = Locale::named(name); });
  });
}

void SortFormatOptions::add_for_lines(OptionParser& parser) {
  add_ordering(parser, "-b, --ignore-leading-blanks", "skip blanks at the start of a key");
  add_ordering(parser, "-d, --dictionary-order", "compare only letters, digits and blanks");
  add_ordering(parser, "-i, --ignore-nonprinting", "compare only printable characters");
  add_ordering(parser, "-g, --general-numeric-sort", "as floating-point numbers");
  add_ordering(parser, "-h, --human-numeric-sort", "as sizes, such as 2K and 1G");
  add_ordering(parser, "-M, --month-sort", "as months, JAN to DEC");
  add_ordering(parser, "-V, --version-sort", "as versions, such as 1.9 and 1.10");
  add_ordering(parser, "-R, --random-sort", "shuffle, keeping equal keys together");
  parser.add(
      "--random-source FILE", "its first 16 bytes decide the order of -R",
      [this](const std::string& path) { common::set_once(random_source_, path, "sources"); });
  parser.add(
      "--sort WORD", "general-numeric, human-numeric, month, numeric,\nrandom or version",
      [this](const std::string& word) {
        lines("--sort").global.set(common::parse_abbreviation<char>(word, {{"general-numeric", 'g'},
                                                                           {"human-numeric", 'h'},
                                                                           {"month", 'M'},
                                                                           {"numeric", 'n'},
                                                                           {"random", 'R'},
                                                                           {"version", 'V'}}));
      });
  parser.since(0, [&] {
    parser.add_flag("-s, --stable", "keep lines with equal keys in input order", lines_.stable);
  });
  parser.add("-z, --zero-terminated", "lines end with NUL",
             [this](const std::string&) { lines("-z").terminator = '\0'; });
}

void SortFormatOptions::add_for_tables(OptionParser& parser) {
  parser.add("--decimal-comma", "with :num, read 1.234,5", [this](const std::string&) {
    cells("--decimal-comma").decimal_mark = common::DecimalMark::kComma;
  });
  parser.add("--decimal-point", "with :num, read 1,234.5", [this](const std::string&) {
    cells("--decimal-point").decimal_mark = common::DecimalMark::kPoint;
  });
  parser.since(2, [&] {
    parser.add("--null LIST", "more words for a missing value, which goes last",
               [this](const std::string& list) { common::add_nulls(cells("--null"), list); });
  });
  common::add_table_options(parser, rows_.table);
}

void SortFormatOptions::add_ordering(OptionParser& parser, std::string_view declaration,
                                     std::string help) {
  parser.add(declaration, std::move(help), [=, this](const std::string&) {
    lines(declaration.substr(0, 2)).global.set(declaration[1]);
  });
}

LineOptions& SortFormatOptions::lines(std::string_view option) {
  line_option_ = option;
  return lines_;
}

common::CellOptions& SortFormatOptions::cells(std::string_view option) {
  cell_option_ = option;
  return rows_.cells;
}

std::string SortFormatOptions::draw_salt() const {
  const std::string path = random_source_.value_or("/dev/urandom");
  std::string salt(KeyRules::kSaltBytes, '\0');
  if (context_.files.open(path, common::OpenMode::kRead)->read_fully(salt) < salt.size()) {
    throw common::InputError(path + " is too short: --random-source needs " +
                             std::to_string(salt.size()) + " bytes");
  }
  return salt;
}

void SortFormatOptions::for_each_separator(const OptionParser::Handler& use) const {
  try {
    for (const std::string& text : separators_) use(text);
  } catch (const UsageError& error) {
    throw UsageError(std::string("-t: ") + error.what());
  }
}

std::unique_ptr<RecordFormat> SortFormatOptions::make_lines() {
  const common::TableOptions& table = rows_.table;
  const std::string misplaced =
      cell_option_.empty() ? table.first_given : std::string(cell_option_);
  if (!misplaced.empty()) throw UsageError(misplaced + " is for tables, which need --by");
  for_each_separator([this](const std::string& text) {
    if (text == "whitespace")
      throw UsageError("whitespace is for --by; it is the default for lines");
    common::set_once(lines_.rules.separator, common::parse_separator(text), "separators");
  });
  if (!table.text.encoding.empty()) locale_.require_utf8();
  if (rows_.fold_case) lines_.global.set('f');
  if (reverse_) lines_.global.set('r');
  lines_.unique = rows_.unique;
  lines_.header_lines = table.header_rows_is_given ? table.header_rows : 0;
  lines_.text = table.text;
  lines_.rules.locale = locale_;
  return make_line_format(std::move(lines_), [this] { return draw_salt(); });
}

std::unique_ptr<RecordFormat> SortFormatOptions::make_rows() {
  if (!line_option_.empty()) {
    throw UsageError(std::string(line_option_) +
                     " is for lines; with --by, write COL:num for numbers and COL:desc to reverse");
  }
  std::optional<char> separator;
  for_each_separator([&](const std::string& text) {
    common::set_table_separator(rows_.table, text);
    common::set_once(separator, rows_.table.separator.value_or(0), "separators");
  });
  for (common::ColumnSpec& key : rows_.keys) key.descending ^= reverse_;
  locale_.require_utf8();
  rows_.locale = locale_;
  return make_row_format(std::move(rows_));
}

}  // namespace extsort::files
