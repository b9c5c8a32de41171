#include "ghj/commands/JoinCommand.hpp"

#include <mutex>
#include <utility>

#include "common/cli/FileOptions.hpp"
#include "common/cli/Progress.hpp"
#include "common/cli/TableReview.hpp"
#include "common/io/SpillBuffer.hpp"
#include "common/system/Resources.hpp"
#include "common/table/FormattedOutput.hpp"
#include "common/text/Utf8.hpp"
#include "ghj/commands/JoinCommandOptions.hpp"

namespace ghj::tables {
namespace {

/// Holds a result back from a reader who would otherwise see it as it is made.
class HeldResult final : public common::Sink {
 public:
  explicit HeldResult(const common::Workspace& workspace) : bytes_(workspace) {}

  void write(std::string_view bytes) override {
    const std::scoped_lock lock(mutex_);
    bytes_.append(bytes);
  }
  void release(common::Sink& output) {
    bytes_.drain([&](std::string_view bytes) { output.write(bytes); });
  }

 private:
  std::mutex mutex_;
  common::SpillBuffer bytes_;
};

void print_join_stats(const common::Context& context, const JoinReport& report) {
  context.stat("left_rows", report.input_rows[kLeft]);
  context.stat("right_rows", report.input_rows[kRight]);
  context.stat("output_rows", report.output_rows);
  context.stat("partitions", report.partitions);
  context.stat("depth", report.depth);
  context.stat("nested_loop_keys", report.nested_loop_keys);
  context.stat("spilled_bytes", report.spilled_bytes);
  context.stat("peak_rss_bytes", common::peak_rss_bytes());
}

/// Whether the options can put a value into the output that tabs alone cannot set apart.
bool may_need_quotes(const ColumnOptions& columns) {
  return columns.select.size() == 1 ||
         (columns.fill + columns.indicator).find_first_of("\t\r\n") != std::string::npos;
}

/// The dialect of rows that are made from those of `first` and `second`. The separator is that of
/// `first` if it shows one, and so are the quotes if it is the output's model.
common::Dialect dialect_for(const common::TableFormat& first, const common::TableFormat& second,
                            bool is_model, const ColumnOptions& columns) {
  using common::Dialect;
  const common::TableFormat& separated = first.shows_separator ? first : second;
  Dialect dialect = separated.spacing == Dialect::Spacing::kAligned
                        ? Dialect{.separator = '\t'}
                        : Dialect{.separator = separated.separator, .spacing = separated.spacing};
  // The separator of a single column is only some byte that its values lack.
  const bool adds_columns = !columns.indicator.empty() || columns.select.size() > 1;
  if (!separated.shows_separator && adds_columns) dialect = Dialect();
  if (is_model) {
    dialect.quote = first.quote;
    dialect.escape = first.escape;
    dialect.comment = first.comment;
  } else if (const Dialect bare{'\t', std::nullopt};
             dialect.separator == '\t' && first.has_same_syntax(bare) &&
             second.has_same_syntax(bare) && !may_need_quotes(columns)) {
    dialect = bare;  // No value can need quotes.
  }
  return dialect;
}

ResultLayout plan_output(const common::TableReader& left, const common::TableReader& right,
                         const JoinCommandOptions& options, const common::FormattedOutput& output) {
  const auto has_extra_rows = [](const common::TableReader& table) {
    return table.format().header_rows > 1 || table.format().footer_rows > 0;
  };
  const auto refuse = [&](const std::string& table, const char* advice) {
    throw common::InputError(
        table + " has header or footer rows, which would stand under other columns; " + advice);
  };
  const JoinKind& kind = options.join.kind;
  if (output.model() == kRight && has_extra_rows(right)) {
    refuse(output.name(), "give it as LEFT, or give -o a new name");
  }
  const bool is_right_first = output.model() == kRight && kind.pairs;
  const common::TableReader& first = is_right_first ? right : left;
  const common::TableReader& second = is_right_first || !kind.pairs ? left : right;
  ResultLayout layout(left, right, kind, options.columns,
                      dialect_for(first.format(), second.format(),
                                  is_right_first || output.model() == kLeft, options.columns));
  if (output.model() == kLeft && has_extra_rows(left) && !layout.keeps_left_columns()) {
    refuse(left.format().name,
           "select all its columns first, or give -o a new name and no --keep-format");
  }
  return layout;
}

/// Keeps the skipped rows of a table out of a result in which they would not be skipped again.
void drop_misfit_rows(common::TableReader& table, Side side, const JoinCommandOptions& options) {
  const bool selects = !options.columns.select.empty();
  const bool adds_columns = options.join.kind.pairs || !options.columns.indicator.empty();
  if (selects || adds_columns || side == kRight) table.drop_header_repeats();
  if (selects) table.drop_empty_rows();
}

/// Tells `output` of text that comes from neither table, which a guessed encoding must not get.
void report_added_text(const ColumnOptions& columns, common::FormattedOutput& output) {
  if (common::valid_utf8_prefix(columns.fill + columns.indicator).ascii) return;
  output.link_to(kSides.size()).report_text_form("--fill or --indicator", {.has_non_ascii = true});
}

}  // namespace

int run_join(const common::Context& context, common::Arguments arguments) {
  JoinCommandOptions options(context, arguments);
  common::check_readable(context.files, options.paths);
  const std::string& output_path = options.spill.output_path;
  common::TableReview review(context, options.spill.workspace);
  for (common::TableOptions& table : options.tables) review.watch(table);
  review.create_files(options.paths, output_path);
  // Both are opened before either is read: one writer may be waiting to open two FIFOs.
  BySide<std::unique_ptr<common::File>> files;
  for (const Side side : kSides) files[side] = context.files.open_input(options.paths[side]);
  const BySide<std::optional<std::uint64_t>> sizes = {files[kLeft]->size(), files[kRight]->size()};
  common::FormattedOutput output =
      options.spill.open_output({.inputs = options.paths, .keep_format = options.keep_format});
  const auto open_table = [&](Side side) {
    const common::Names columns = columns_of(options.keys[side]);
    // In a semi or anti join the right table only chooses rows: none of its text is written.
    const bool shapes_output = side == kLeft || options.join.kind.pairs || output.model() == side;
    try {
      return common::TableReader(std::move(files[side]), options.tables[side], columns,
                                 shapes_output ? output.link_to(side) : common::OutputLink(),
                                 whole_names_of(options.keys[side]));
    } catch (const common::UnknownColumn& error) {
      if (columns != columns_of(options.keys[other(side)])) throw;
      throw common::UsageError(std::string(error.what()) +
                               "; if the tables differ, give --left-on and --right-on");
    }
  };
  common::TableReader left = open_table(kLeft);
  common::TableReader right = open_table(kRight);
  common::Progress progress(context);
  if (!output.is_terminal()) options.spill.workspace.progress = progress.sink();

  const ResultLayout layout = plan_output(left, right, options, output);
  output.set_dialect(layout.dialect());
  drop_misfit_rows(left, kLeft, options);
  drop_misfit_rows(right, kRight, options);
  report_added_text(options.columns, output);
  const bool is_stream =
      output_path.empty() || output_path == "-" || context.files.is_pipe(output_path);
  HeldResult held(options.spill.workspace);
  common::Sink& result =
      is_stream && review.precedes_output() ? static_cast<common::Sink&>(held) : output;
  JoinReport report;
  try {
    report = join_tables(
        {{{left, options.keys[kLeft], sizes[kLeft]}, {right, options.keys[kRight], sizes[kRight]}}},
        options.join, options.spill.workspace, layout, result);
  } catch (const common::ClosedPipe&) {
    review.report_doubts();
    throw;
  }
  review.finish();
  held.release(output);
  output.publish();
  progress.stop();

  for (const std::string& note : report.notes) context.note(note);
  if (options.spill.stats) {
    print_join_stats(context, report);
    common::print_table_format(context, left.format(), "left_");
    common::print_table_format(context, right.format(), "right_");
  }
  return 0;
}

}  // namespace ghj::tables
