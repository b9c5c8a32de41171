#include "ghj/commands/JoinCommand.hpp"

#include <utility>

#include "common/cli/FileOptions.hpp"
#include "common/cli/Progress.hpp"
#include "common/cli/SpillOptions.hpp"
#include "common/system/Resources.hpp"
#include "ghj/tables/HashJoin.hpp"
#include "ghj/tables/TableSource.hpp"

namespace ghj::tables {
namespace {

constexpr common::OptionParser::Help kHelp = {
    .path = "GHJ join",
    .operands = "LEFT RIGHT",
    .about =
        "Join two CSV or TSV tables of any size within a memory budget, as SQL would.\n"
        "Keys are compared as text. The rows come out in no particular order.",
    .example = "GHJ join orders.csv customers.csv --on customer --how left -o joined.csv"};

struct JoinOptions {
  JoinOptions(const common::Context& context, common::Arguments arguments)
      : table{.text = context.text_options()}, spill(context) {
    common::OptionParser parser(kHelp);
    const auto add_keys = [&](std::string_view declaration, const char* help, BySide<bool> sides) {
      parser.add(declaration, help, [this, sides](const std::string& list) {
        for (const std::string& column : common::split_column_list(list)) {
          for (const Side side : kSides) {
            if (sides[side]) keys[side].push_back(column);
          }
        }
      });
    };
    add_keys("--on COL[,COL...]", "the key columns of both, by name or number", {true, true});
    add_keys("--left-on COL[,COL...]", "the key columns of LEFT", {true, false});
    add_keys("--right-on COL[,COL...]", "the key columns of RIGHT", {false, true});
    parser.add("--how KIND", "inner (default), left, right, full, semi or anti",
               [this](const std::string& name) {
                 kind = common::parse_choice<JoinKind>(name, {{"inner", kInnerJoin},
                                                              {"left", kLeftJoin},
                                                              {"right", kRightJoin},
                                                              {"full", kFullJoin},
                                                              {"semi", kSemiJoin},
                                                              {"anti", kAntiJoin}});
               });
    parser.add_flag("-i, --ignore-case", "ignore the case of ASCII letters in keys", ignore_case);
    parser.since(2, [&] {
      parser.add_flag("--trim", "ignore spaces and tabs around keys", key_options.trim);
    });
    parser.add_flag("--match-empty", "let empty keys match each other", key_options.match_empty);
    common::add_separator_option(parser, table);
    common::add_table_options(parser, table);
    spill.add_to(parser);

    paths = parser.parse(arguments, 2, 2);
    if (keys[kLeft].empty() || keys[kLeft].size() != keys[kRight].size()) {
      throw common::UsageError(
          "name the key with --on, or with --left-on and --right-on and as many columns in each");
    }
    if (paths[kLeft] == "-" && paths[kRight] == "-") {
      throw common::UsageError("only one table can come from standard input");
    }
  }

  std::vector<std::string> paths;
  BySide<common::Names> keys;
  JoinKind kind = kInnerJoin;
  bool ignore_case = false;
  KeyOptions key_options;
  common::TableOptions table;
  common::SpillOptions spill;
};

struct Table {
  Table(std::unique_ptr<common::File> file, const JoinOptions& options, Side side)
      : size(file->size()), reader(std::move(file), options.table, options.keys[side]) {}

  std::optional<std::uint64_t> size;
  common::TableReader reader;
};

}  // namespace

int run_join(const common::Context& context, common::Arguments arguments) {
  JoinOptions options(context, arguments);
  // Both are opened before either is read: one writer may be waiting to open two FIFOs.
  BySide<std::unique_ptr<common::File>> files;
  for (const Side side : kSides) files[side] = context.files.open_input(options.paths[side]);
  Table left_table(std::move(files[kLeft]), options, kLeft);
  Table right_table(std::move(files[kRight]), options, kRight);
  const std::unique_ptr<common::File> output = options.spill.open_output();
  common::Progress progress(context);
  if (!output->is_terminal()) options.spill.workspace.progress = progress.sink();

  Result result(left_table.reader, right_table.reader, options.kind, *output);
  TableSource left(kLeft, left_table.reader, left_table.size, result, options.key_options);
  TableSource right(kRight, right_table.reader, right_table.size, result, options.key_options);
  const JoinStats stats =
      hash_join({&left, &right}, options.ignore_case, options.spill.workspace, result);
  output->publish();
  progress.stop();

  if (options.kind == kInnerJoin && result.rows() == 0 && left.row_count() > 0 &&
      right.row_count() > 0) {
    context.note("no keys match; the first is " + left.first_key() + " on the left and " +
                 right.first_key() + " on the right. Check the columns" +
                 (options.key_options.trim ? "" : ", spaces (--trim)") +
                 (options.ignore_case ? "" : " and case (-i)"));
  }
  if (options.spill.stats) {
    context.stat("left_rows", left.row_count());
    context.stat("right_rows", right.row_count());
    context.stat("output_rows", result.rows());
    context.stat("partitions", stats.partitions);
    context.stat("depth", stats.depth);
    context.stat("nested_loop_keys", stats.nested_loop_keys);
    context.stat("spilled_bytes", stats.spilled_bytes);
    context.stat("peak_rss_bytes", common::peak_rss_bytes());
  }
  return 0;
}

}  // namespace ghj::tables
