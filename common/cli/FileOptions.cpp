#include "common/cli/FileOptions.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <memory>

namespace common {
namespace {

char check_table_separator(char separator) {
  if (separator == '"' || separator == '\n' || separator == '\r' || (separator & 0x80) != 0) {
    throw UsageError("a table's separator must be ASCII, and not a quote or a line end");
  }
  return separator;
}

/// A quote or an escape.
std::optional<char> parse_mark(const std::string& text) {
  if (text == "none") return std::nullopt;
  if (text.size() != 1 || text[0] <= ' ' || text[0] > '~' || is_digit(text[0]) ||
      is_letter(text[0])) {
    throw UsageError(quote(text) + " is not an ASCII punctuation mark, or none");
  }
  return text[0];
}

std::size_t parse_row_count(const std::string& text) {
  constexpr std::int64_t kMostRows = 10'000;
  return static_cast<std::size_t>(parse_integer(text, 0, kMostRows));
}

struct TableOption {
  std::string_view declaration;
  std::string_view help;
  int edition;
  void (*apply)(TableOptions& table, const std::string& value);
  bool suits_lines = false;  ///< Plain lines have an option of that name too.

  /// "--skip N", without a short form.
  std::string long_form() const { return std::string(declaration.substr(declaration.find("--"))); }

  void set(TableOptions& table, const std::string& value) const {
    apply(table, value);
    if (!suits_lines && table.first_given.empty()) {
      table.first_given = declaration.substr(0, declaration.find(' '));
    }
  }
};

using Value = const std::string&;

constexpr std::array kTableOptions = {
    TableOption{"-t, --field-separator CHAR",
                "what separates fields, or the word whitespace\n(default: detected)", 1,
                set_table_separator, true},
    TableOption{"--no-header", "the first row is data; columns go by number", 1,
                [](TableOptions& table, Value) { table.no_header = true; }},
    TableOption{"--skip N", "skip the first N lines of each table", 1,
                [](TableOptions& table, Value lines) {
                  table.skip_lines =
                      parse_integer(lines, 0, std::numeric_limits<std::int64_t>::max());
                }},
    TableOption{"--ragged", "pad short rows with empty fields", 1,
                [](TableOptions& table, Value) { table.ragged = true; }},
    TableOption{"--encoding NAME", "encoding of the input (default: detected)", 1,
                [](TableOptions& table, Value name) {
                  if (name.empty()) throw UsageError("the value is empty");
                  table.text.encoding = name;
                },
                true},
    TableOption{"--quote CHAR", "what quotes a field, or none (default: \")", 2,
                [](TableOptions& table, Value mark) {
                  table.quote = parse_mark(mark);
                  table.quote_is_given = true;
                }},
    TableOption{"--escape CHAR", "what makes a quote or separator text, as in \\\"", 2,
                [](TableOptions& table, Value mark) {
                  table.escape = parse_mark(mark);
                  table.escape_is_given = true;
                }},
    TableOption{"--comment PREFIX",
                "skip lines that start so, or none (default: the\n# lines at the top)", 2,
                [](TableOptions& table, Value prefix) {
                  if (prefix.find_first_of("\r\n") != std::string::npos) {
                    throw UsageError("the prefix has a line end");
                  }
                  table.comment = prefix == "none" ? "" : prefix;
                }},
    TableOption{"--header-rows N",
                "the header and the rows under it that are no\ndata, such as units (default 1)", 2,
                [](TableOptions& table, Value count) {
                  table.header_rows = parse_row_count(count);
                  table.header_rows_is_given = true;
                  table.no_header |= table.header_rows == 0;
                },
                true},
    TableOption{"--footer-rows N", "the last N rows are no data, such as totals", 2,
                [](TableOptions& table, Value count) {
                  table.footer_rows = parse_row_count(count);
                  table.footer_rows_is_given = true;
                }},
    TableOption{"--strict", "a doubt or guess about a table is an error", 3,
                [](TableOptions& table, Value) { table.strict = true; }},
    TableOption{"--bad-rows FILE", "write rows that do not fit to FILE, and go on", 3,
                [](TableOptions& table, Value path) {
                  if (path.empty()) throw UsageError("the value is empty");
                  table.bad_rows = path;
                }}};

void declare(OptionParser& parser, const TableOption& option,
             const OptionParser::Handler& handler) {
  parser.since(option.edition,
               [&] { parser.add(option.declaration, std::string(option.help), handler); });
}

void declare(OptionParser& parser, const TableOption& option, TableOptions& table) {
  declare(parser, option, [&](Value value) { option.set(table, value); });
}

}  // namespace

char parse_separator(const std::string& text) {
  if (text == "\\t" || text == "tab") return '\t';
  if (text == "\\0") return '\0';
  if (text.size() != 1) throw UsageError(quote(text) + " is not a single byte, or the word tab");
  return text[0];
}

void set_table_separator(TableOptions& table, const std::string& text) {
  const bool is_aligned = text == "whitespace";
  const bool is_spaced = text.size() == 2 && text[0] != ' ' && text[1] == ' ';
  table.separator =
      is_aligned ? ' ' : check_table_separator(is_spaced ? text[0] : parse_separator(text));
  table.spacing = is_aligned  ? Dialect::Spacing::kAligned
                  : is_spaced ? Dialect::Spacing::kAfterSeparator
                              : Dialect::Spacing::kNone;
}

void add_separator_option(OptionParser& parser, TableOptions& table) {
  declare(parser, kTableOptions[0], table);
}

void add_table_options(OptionParser& parser, TableOptions& table) {
  static constexpr TableOption kMatchEmpty{
      "--match-empty", "keep rows of only separators", 2,
      [](TableOptions& options, Value) { options.keep_empty_rows = true; }};
  for (const TableOption& option : std::span(kTableOptions).subspan(1))
    declare(parser, option, table);
  declare(parser, kMatchEmpty, table);
}

void add_table_options(OptionParser& parser, TableOptions& left, TableOptions& right) {
  const std::array<TableOptions*, 2> tables = {&left, &right};
  const std::array<std::string, 2> sides = {"left", "right"};
  for (const std::size_t side : {0U, 1U}) tables[side]->side = sides[side];
  for (const TableOption& option : kTableOptions) {
    const auto is_set = std::make_shared<std::array<bool, 2>>();
    declare(parser, option, [&option, tables, is_set](Value value) {
      for (const std::size_t side : {0U, 1U}) {
        if (!(*is_set)[side]) option.set(*tables[side], value);
      }
    });
    for (const std::size_t side : {0U, 1U}) {
      const auto handler = [&option, table = tables[side], is_set, side](Value value) {
        (*is_set)[side] = true;
        option.set(*table, value);
      };
      const std::string name = option.long_form();
      const std::string help = name.substr(0, name.find(' ')) + ", for that table alone";
      parser.group("one table", [&] {
        parser.since(std::max(2, option.edition),
                     [&] { parser.add("--" + sides[side] + name.substr(1), help, handler); });
      });
    }
  }
  parser.summarize(
      "one table",
      "  Each option that says how tables are read has a --left- and a --right- form,\n"
      "  such as --right-no-header or --left-skip N.\n");
}

void add_keep_format_option(OptionParser& parser, bool& keep_format) {
  parser.since(2, [&] {
    parser.add_flag(
        "--keep-format",
        "save the output as the first input was saved:\ntitles, encoding, line ends, compression",
        keep_format);
  });
}

void check_readable(FileSystem& files, const std::vector<std::string>& paths) {
  for (const std::string& path : paths) {
    // To open a FIFO waits for its writer, and to close it again would end that.
    if (path != "-" && !files.is_pipe(path)) files.open_input(path);
  }
}

void print_table_format(const Context& context, const TableFormat& format,
                        std::string_view prefix) {
  const auto print = [&](std::string_view name, const auto& value) {
    context.stat(std::string(prefix).append(name), value);
  };
  const auto mark = [](std::optional<char> c) { return c ? std::string(1, *c) : "none"; };
  const TextForm& text = format.text;
  print("separator", format.shows_separator ? separator_name(format) : "none");
  print("quote", mark(format.quote));
  print("escape", mark(format.escape));
  print("columns", format.columns);
  print("lines_above", format.lines_above);
  print("header_rows", format.header_rows);
  print("footer_rows", format.footer_rows);
  print("encoding", text.encoding + (text.basis == TextForm::Basis::kGuess ? " (guessed)" : ""));
  print("byte_order_mark", std::string(text.has_mark ? "yes" : "no"));
  print("line_ends", std::string(format.line_end == "\n"   ? "LF"
                                 : format.line_end == "\r" ? "CR"
                                                           : "CRLF"));
  print("compression", name_of(text.compression));
}

}  // namespace common
