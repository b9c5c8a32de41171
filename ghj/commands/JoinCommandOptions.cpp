#include "ghj/commands/JoinCommandOptions.hpp"

#include "common/cli/FileOptions.hpp"
#include "common/text/Utf8.hpp"

namespace ghj::tables {
namespace {

constexpr common::OptionParser::Help kJoinHelp = {
    .path = "GHJ join",
    .operands = "LEFT RIGHT",
    .about =
        "Joins two CSV or TSV tables of any size within a memory budget, as SQL would.\n"
        "Keys are compared as text, or by value with COL:num, :size, :date, :dmy, :mdy\n"
        "or :time. "
        "Inputs may be compressed; so is -o FILE.gz, .bgz, .zst, .xz or .bz2.",
    .example = "GHJ join data/tables/{orders,customers}.csv --on customer --how left"};

void add_key_columns(common::OptionParser& parser, BySide<std::vector<common::ColumnSpec>>& keys) {
  const auto add = [&](std::string_view declaration, const char* help, BySide<bool> sides) {
    parser.add(declaration, help, [&keys, sides](const std::string& list) {
      for (const std::string& column : common::split_column_list(list)) {
        for (const Side side : kSides) {
          if (sides[side]) keys[side].push_back(common::parse_typed_column(column));
        }
      }
    });
  };
  add("--on COL[,COL...]", "the key columns of both, by name or number", {true, true});
  add("--left-on COL[,COL...]", "the key columns of LEFT", {true, false});
  add("--right-on COL[,COL...]", "the key columns of RIGHT", {false, true});
}

void add_common_options(common::OptionParser& parser, TableJoinOptions& join) {
  parser.add("--how KIND", "inner (default), left, right, full (or outer),\nsemi or anti",
             [&join](const std::string& name) {
               join.kind = common::parse_choice<JoinKind>(name, {{"inner", kInnerJoin},
                                                                 {"left", kLeftJoin},
                                                                 {"right", kRightJoin},
                                                                 {"full", kFullJoin},
                                                                 {"outer", kFullJoin},
                                                                 {"semi", kSemiJoin},
                                                                 {"anti", kAntiJoin}});
             });
  parser.add_flag("-i, --ignore-case", "ignore the case of letters in keys", join.keys.ignore_case);
  parser.since(2, [&] {
    parser.add_flag("--trim", "ignore spaces and tabs around keys", join.keys.trim);
    parser.add_flag("--keep-order", "give the rows in LEFT's order (default: any)",
                    join.keep_order);
  });
}

void add_key_options(common::OptionParser& parser, TableJoinOptions& join) {
  parser.add_flag("--match-empty", "let empty keys match each other", join.keys.match_empty);
  parser.since(2, [&] {
    common::CellOptions& cells = join.keys.cells;
    parser.add("--null LIST", "keys that match nothing, such as NA,NULL",
               [&cells](const std::string& list) { add_nulls(cells, list); });
    parser.add("--validate 1:1|1:m|m:1", "refuse a repeated key on a side marked 1",
               [&join](const std::string& name) {
                 join.unique = common::parse_choice<BySide<bool>>(name, {{"1:1", {true, true}},
                                                                         {"1:m", {true, false}},
                                                                         {"m:1", {false, true}},
                                                                         {"m:m", {false, false}}});
               });
    parser.add("--decimal-comma", "with :num, read 1.234,5",
               [&cells](const std::string&) { cells.decimal_mark = common::DecimalMark::kComma; });
    parser.add("--decimal-point", "with :num, read 1,234.5",
               [&cells](const std::string&) { cells.decimal_mark = common::DecimalMark::kPoint; });
  });
}

/// For a value that becomes part of the output.
const std::string& checked_utf8(const std::string& text) {
  if (common::valid_utf8_prefix(text).length < text.size()) {
    throw common::UsageError("the value is not UTF-8");
  }
  return text;
}

void add_column_options(common::OptionParser& parser, ColumnOptions& columns) {
  parser.since(3, [&] {
    parser.add("--select COL[,COL...]", "only these columns of the output, in this order",
               [&columns](const std::string& list) {
                 const common::Names names = common::split_column_list(list);
                 columns.select.insert(columns.select.end(), names.begin(), names.end());
               });
    parser.add("--fill TEXT", "stands in the cells of an absent partner",
               [&columns](const std::string& text) { columns.fill = checked_utf8(text); });
    parser.add("--indicator NAME", "add a column that says left, right or both",
               [&columns](const std::string& name) {
                 if (name.empty()) throw common::UsageError("the value is empty");
                 columns.indicator = checked_utf8(name);
               });
  });
  parser.since(2, [&] {
    parser.add_text("--suffix TEXT", "added to a name that is taken (default _right)",
                    columns.suffix);
  });
}

}  // namespace

JoinCommandOptions::JoinCommandOptions(const common::Context& context, common::Arguments arguments)
    : spill(context) {
  for (common::TableOptions& table : tables) table.text = context.text_options();
  common::OptionParser parser(kJoinHelp);
  add_key_columns(parser, keys);
  add_common_options(parser, join);
  bool first_only = false;
  parser.since(
      3, [&] { parser.add_flag("--first", "give a left row only its first partner", first_only); });
  parser.group("keys", [&] { add_key_options(parser, join); });
  parser.group("the output", [&] {
    add_column_options(parser, columns);
    common::add_keep_format_option(parser, keep_format);
  });
  parser.group("tables", [&] { common::add_table_options(parser, tables[kLeft], tables[kRight]); });
  spill.add_to(parser);

  paths = parser.parse(arguments, 2, 2);
  if (keys[kLeft].empty() || keys[kLeft].size() != keys[kRight].size()) {
    throw common::UsageError(
        "name the key with --on, or with --left-on and --right-on and as many columns in each");
  }
  if (first_only && join.kind != kInnerJoin && join.kind != kLeftJoin) {
    throw common::UsageError("--first works only with --how inner or left");
  }
  join.kind.first_only = first_only;
  if (paths[kLeft] == "-" && paths[kRight] == "-") {
    throw common::UsageError("only one table can come from standard input");
  }
  for (common::TableOptions& table : tables) {
    table.keep_empty_rows = join.keys.match_empty;
    table.text.decompresses_ahead = spill.may_decompress_ahead();
  }
}

}  // namespace ghj::tables
