#include "extsort/commands/SortOptions.hpp"

#include <array>
#include <limits>
#include <utility>

#include "extsort/files/formats/LineFormat.hpp"
#include "extsort/files/formats/RowFormat.hpp"

namespace extsort::files {
namespace {

using common::OptionParser;
using common::UsageError;
using Mode = SortOptions::Mode;

constexpr OptionParser::Help kHelp = {
    .path = "externalMergeSort.exe sort",
    .operands = "[FILE...]",
    .about =
        "Sort files of any size within a memory budget. Lines come out as from\n"
        "LC_ALL=C sort. With --by, the files are CSV or TSV tables.",
    .example =
        "externalMergeSort.exe sort -k2,2n -S 256M -o sorted.log big.log\n"
        "  externalMergeSort.exe sort --by city,amount:num:desc orders.csv"};

struct Ordering {
  std::string_view declaration;
  std::string_view help;
};

constexpr std::array kLineOrderings = {
    Ordering{"-b, --ignore-leading-blanks", "skip blanks at the start of a key"},
    Ordering{"-d, --dictionary-order", "compare only letters, digits and blanks"},
    Ordering{"-i, --ignore-nonprinting", "compare only printable ASCII"},
    Ordering{"-g, --general-numeric-sort", "as floating-point numbers"},
    Ordering{"-h, --human-numeric-sort", "as sizes, such as 2K and 1G"},
    Ordering{"-M, --month-sort", "as months, JAN to DEC"},
    Ordering{"-n, --numeric-sort", "as decimal numbers of any length"},
    Ordering{"-V, --version-sort", "as versions, such as 1.9 and 1.10"}};

constexpr std::array<std::string_view, 6> kUnsupported = {
    "-R, --random-sort",       "--random-source FILE", "--batch-size N",
    "--compress-program PROG", "--files0-from FILE",   "--debug"};

/// The options that decide the Format. Some suit only lines, and some only tables.
class FormatOptions {
 public:
  explicit FormatOptions(const common::Context& context) {
    rows_.table.text = context.text_options();
  }

  void add_to(OptionParser& parser) {
    parser.add("-k, --key F[.C][OPTS][,F[.C][OPTS]]",
               "a key from field F, character C, to another or\nthe line's end; OPTS are any of "
               "bdfghiMnrV",
               [this](const std::string& key) { lines("-k").keys.emplace_back(key); });
    parser.add("-t, --field-separator CHAR",
               "what separates fields (default: blanks in\nlines; detected in tables)",
               [this](const std::string& value) { set_separator(common::parse_separator(value)); });
    for (const Ordering& ordering : kLineOrderings) {
      parser.add(ordering.declaration, std::string(ordering.help), [=, this](const std::string&) {
        lines(ordering.declaration.substr(0, 2)).global.set(ordering.declaration[1]);
      });
    }
    parser.add(
        "--sort WORD", "general-numeric, human-numeric, month, numeric\nor version",
        [this](const std::string& word) {
          lines("--sort").global.set(common::parse_choice<char>(word, {{"general-numeric", 'g'},
                                                                       {"human-numeric", 'h'},
                                                                       {"month", 'M'},
                                                                       {"numeric", 'n'},
                                                                       {"version", 'V'}}));
        });
    parser.add("-z, --zero-terminated", "lines end with NUL",
               [this](const std::string&) { lines("-z").terminator = '\0'; });
    parser.add_flag("-f, --ignore-case", "compare ASCII letters as capitals", rows_.fold_case);
    parser.add_flag("-r, --reverse", "reverse the order", reverse_);
    parser.add_flag("-s, --stable", "keep lines with equal keys in input order", lines_.stable);
    parser.add_flag("-u, --unique", "keep only the first of each key", rows_.unique);

    parser.add("--by COL[:num][:desc][,...]", "sort tables by these columns, names or numbers",
               [this](const std::string& list) {
                 for (ColumnKey& key : parse_column_keys(list))
                   rows_.keys.push_back(std::move(key));
               });
    parser.add("--decimal-comma", "with :num, read 1.234,5",
               [this](const std::string&) { rows_.decimal_mark = DecimalMark::kComma; });
    parser.add("--decimal-point", "with :num, read 1,234.5",
               [this](const std::string&) { rows_.decimal_mark = DecimalMark::kPoint; });
    common::add_table_options(parser, rows_.table);
  }

  bool keeps_bytes() const { return rows_.keys.empty() && rows_.table.text.encoding.empty(); }
  std::unique_ptr<Format> make_format() { return rows_.keys.empty() ? make_lines() : make_rows(); }

 private:
  /// The options of lines, remembering that `option` needs them.
  LineOptions& lines(std::string_view option) {
    line_option_ = option;
    return lines_;
  }

  void set_separator(char separator) {
    if (lines_.separator.value_or(separator) != separator) {
      throw UsageError("two different separators are given");
    }
    lines_.separator = separator;
  }

  std::unique_ptr<Format> make_lines() {
    const common::TableOptions& table = rows_.table;
    if (table.no_header || table.skip_lines > 0 || table.ragged ||
        rows_.decimal_mark != DecimalMark::kUnknown) {
      throw UsageError(
          "--no-header, --skip, --ragged and --decimal-* are for tables, and need --by");
    }
    if (rows_.fold_case) lines_.global.set('f');
    if (reverse_) lines_.global.set('r');
    lines_.unique = rows_.unique;
    lines_.text = table.text;
    return make_line_format(std::move(lines_));
  }

  std::unique_ptr<Format> make_rows() {
    if (!line_option_.empty()) {
      throw UsageError(
          std::string(line_option_) +
          " is for lines; with --by, write COL:num for numbers and COL:desc to reverse");
    }
    if (lines_.separator) rows_.table.separator = common::check_table_separator(*lines_.separator);
    for (ColumnKey& key : rows_.keys) key.descending ^= reverse_;
    return make_row_format(std::move(rows_));
  }

  LineOptions lines_;
  RowOptions rows_;
  bool reverse_ = false;
  std::string_view line_option_;
};

void add_modes(OptionParser& parser, bool& merge, std::optional<Mode>& check) {
  const auto set_check = [&check](Mode mode) {
    if (check.value_or(mode) != mode) throw UsageError("-c and -C cannot be combined");
    check = mode;
  };
  parser.add_flag("-m, --merge", "merge files that are sorted already", merge);
  parser.add("-c, --check[=quiet]", "exit 1, naming the line, unless FILE is sorted",
             [=](const std::string& how) {
               set_check(how.empty()
                             ? Mode::kCheck
                             : common::parse_choice<Mode>(how, {{"diagnose-first", Mode::kCheck},
                                                                {"quiet", Mode::kCheckQuietly},
                                                                {"silent", Mode::kCheckQuietly}}));
             });
  parser.add("-C", "the same as --check=quiet",
             [=](const std::string&) { set_check(Mode::kCheckQuietly); });
}

}  // namespace

SortOptions::SortOptions(const common::Context& context, common::Arguments arguments)
    : spill(context) {
  OptionParser parser(kHelp);
  FormatOptions format_options(context);
  bool merge = false;
  std::optional<Mode> check;
  format_options.add_to(parser);
  add_modes(parser, merge, check);
  spill.add_to(parser);
  for (const std::string_view declaration : kUnsupported) {
    parser.add(declaration, "", [](const std::string&) {
      throw UsageError("this option of GNU sort is not supported");
    });
  }

  paths = parser.parse(arguments, 0, std::numeric_limits<std::size_t>::max());
  if (paths.empty()) paths.emplace_back("-");
  mode = check.value_or(merge ? Mode::kMerge : Mode::kSort);
  if (check && (paths.size() > 1 || !spill.output_path.empty())) {
    throw UsageError("-c and -C take one file, and no -o");
  }
  if (mode == Mode::kMerge && std::count(paths.begin(), paths.end(), "-") > 1) {
    throw UsageError("-m can read standard input only once");
  }
  keeps_bytes = format_options.keeps_bytes();
  format = format_options.make_format();
}

}  // namespace extsort::files
