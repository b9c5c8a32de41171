#include <cerrno>
#include <optional>
#include <string>
#include <vector>

#include "common/cli/FileOptions.hpp"
#include "common/cli/SpillOptions.hpp"
#include "common/cli/TableReview.hpp"
#include "common/system/Resources.hpp"
#include "linhash/commands/StoreCommand.hpp"
#include "linhash/commands/Verbs.hpp"
#include "linhash/index/Salvage.hpp"
#include "linhash/index/batch/Feed.hpp"
#include "linhash/index/batch/Removal.hpp"

namespace linhash::index {
namespace {

using batching::SpooledOutput;
using common::Access;
using common::Arguments;
using common::Context;
using common::InputError;
using common::UsageError;

/// A verb whose operands are FILE [KEY [VALUE]].
class EntryCommand : public StoreCommand {
 public:
  EntryCommand(const Context& context, const common::OptionParser::Help& help)
      : StoreCommand(context, help) {
    parser.add_flag("--stats", "print page I/Os and memory on standard error", wants_stats_);
  }

  void parse(Arguments arguments, std::size_t max_operands) {
    operands_ = parser.parse(arguments, 1, max_operands);
  }
  bool wants_stats() const { return wants_stats_; }
  const std::string& path() const { return operands_[0]; }
  bool has_key() const { return operands_.size() > 1; }

  /// Looks at the index, so that a wrong path is reported before any input is read.
  Batch start_batch() {
    if (!workspace.files.exists(operands_[0])) {
      throw InputError(common::IoError("open", operands_[0], ENOENT).what() +
                       std::string("; linhash.exe index create makes an index"));
    }
    return {workspace, Index(workspace.for_one_pass(), operands_[0], Access::kRead).settings()};
  }

  /// The KEY and VALUE among the operands.
  EntryLine entry() const {
    EntryLine entry{operands_[1]};
    if (operands_.size() > 2) entry.value = operands_[2];
    return entry;
  }

  /// The lines of standard input.
  common::LineReader lines() const {
    context.hint_if_input_is_typed();
    return {workspace.files.standard_input(), text};
  }

  template <typename Work>
  void transact(const Batch& batch, Access access, Work work) {
    Index index(batch.workspace_for(access), operands_[0], access);
    work(index);
    index.commit();
    // The header is not among the pool's pages.
    pages_.reads += index.pool().counts().reads + 1;
    pages_.writes += index.pool().counts().writes + index.is_changed();
  }

  /// Returns the exit status.
  int finish(std::uint64_t absent) const {
    if (absent > 0)
      context.hint(has_key() ? "not found"
                             : std::to_string(absent) + " of the lines found nothing");

    if (wants_stats_) {
      context.stat("pages_read", pages_.reads);
      context.stat("pages_written", pages_.writes);
      context.stat("peak_rss_bytes", common::peak_rss_bytes());
    }
    return absent == 0 ? 0 : 1;
  }

 private:
  std::vector<std::string> operands_;
  bool wants_stats_ = false;
  common::PageCounts pages_;
};

Index::EntryVisitor entry_printer(SpooledOutput& out) {
  return [&out](std::string_view key, std::string_view value) {
    const auto write = [&out](std::string_view piece) { out.write(piece); };
    write_escaped(key, write);
    out.put('\t');
    write_escaped(value, write);
    out.put('\n');
  };
}

}  // namespace

int run_insert(const Context& context, Arguments arguments) {
  EntryCommand command(
      context,
      {.path = "linhash.exe index insert",
       .operands = "FILE [KEY VALUE]",
       .about = "Adds an entry, or one for each line KEY<TAB>VALUE of standard input, or one for\n"
                "each row of a table. In lines, the escapes are \\t \\n \\r \\\\ and \\xHH.",
       .example = "linhash.exe index insert fruit.idx apple red\n"
                  "  linhash.exe index insert people.idx --from people.csv --key email"});
  bool replace = false;
  std::string table_path;
  std::string key_column;
  common::TableOptions table{.text = command.text};
  command.parser.add_flag("--replace", "leave each key with just its last value", replace);
  command.parser.add_text("--from TABLE", "a CSV or TSV file; each row's text is a value",
                          table_path);
  command.parser.add_text("--key COL", "the table's key column, by name or number", key_column);
  command.parser.group("tables", [&] {
    common::add_separator_option(command.parser, table);
    common::add_table_options(command.parser, table);
  });
  command.parse(arguments, 3);
  command.text = table.text;
  if (table_path.empty() != key_column.empty()) throw UsageError("--from and --key go together");
  if (!table_path.empty() && command.has_key()) throw UsageError("--from takes no KEY or VALUE");
  const std::string table_option = table.separator              ? "-t"
                                   : table.header_rows_is_given ? "--header-rows"
                                                                : table.first_given;
  if (table_path.empty() && !table_option.empty()) {
    throw UsageError("options for tables, such as " + table_option + ", need --from");
  }

  Batch batch = command.start_batch();
  std::optional<common::TableFormat> format;
  if (!table_path.empty()) {
    common::TableReview review(context, command.workspace);
    review.watch(table);
    review.create_files({table_path, common::journal_path_for(command.path())}, command.path());
    common::TableReader rows(context.files.open_input(table_path), table, {key_column});
    feed_rows(rows, batch, command.progress.sink());
    review.finish();
    format = rows.format();
  } else if (command.has_key()) {
    const EntryLine entry = command.entry();
    if (!entry.value) throw UsageError("a VALUE has to follow the KEY");
    batch.add_entry(entry.key, *entry.value);
  } else {
    feed_entries(command.lines(), batch, command.progress.sink());
  }
  command.transact(batch, Access::kWrite, [&](Index& index) { batch.insert_into(index, replace); });
  if (format && command.wants_stats()) common::print_table_format(context, *format);
  return command.finish(0);
}

int run_get(const Context& context, Arguments arguments) {
  EntryCommand command(
      context,
      {.path = "linhash.exe index get",
       .operands = "FILE [KEY]",
       .about = "Prints KEY<TAB>VALUE for each value of a key, or of each key on a line of\n"
                "standard input. The exit status is 1 if a key is absent.",
       .example = "linhash.exe index get fruit.idx apple"});
  command.parser.add_encoding(command.text);
  command.parse(arguments, 2);

  std::uint64_t absent = 0;
  Batch batch = command.start_batch();
  const auto answer = [&] {
    command.write_results([&](SpooledOutput& out) {
      command.transact(batch, Access::kRead, [&](Index& index) {
        absent += batch.look_up_in(index, entry_printer(out));
      });
    });
  };
  if (command.has_key()) {
    batch.add_key(command.entry().key);
    answer();
  } else if (command.input_is_terminal()) {
    feed_keys(command.lines(), batch, command.progress.sink(), answer);
  } else {
    feed_keys(command.lines(), batch, command.progress.sink(), nullptr);
    answer();
  }
  return command.finish(absent);
}

int run_remove(const Context& context, Arguments arguments) {
  EntryCommand command(
      context,
      {.path = "linhash.exe index remove",
       .operands = "FILE [KEY [VALUE]]",
       .about =
           "Takes out all the values of a key, or one copy of an entry. Without a KEY, does so\n"
           "for each line KEY or KEY<TAB>VALUE of standard input. The exit status is 1 if\n"
           "something was absent; the rest is removed all the same.",
       .example =
           "linhash.exe index scan fruit.idx | grep red | linhash.exe index remove fruit.idx"});
  command.parser.add_encoding(command.text);
  command.parse(arguments, 3);

  Batch batch = command.start_batch();
  if (command.has_key()) {
    batch.add_request(command.entry());
  } else {
    feed_requests(command.lines(), batch, command.progress.sink());
  }
  std::uint64_t absent = 0;
  command.transact(batch, Access::kWrite,
                   [&](Index& index) { absent = remove_all(batch, index, command.workspace); });
  return command.finish(absent);
}

int run_scan(const Context& context, Arguments arguments) {
  StoreCommand command(
      context, {.path = "linhash.exe index scan",
                .operands = "FILE",
                .about = "Prints every entry as a line that insert reads, in no fixed order.",
                .example = "linhash.exe index scan fruit.idx | sort"});
  bool salvages = false;
  command.parser.since(3, [&] {
    command.parser.add_flag(
        "--salvage",
        "print what a damaged index still holds; the exit\nstatus is 1 if entries are lost",
        salvages);
  });
  const std::string path = command.parser.parse(arguments, 1, 1)[0];
  const common::StoreWorkspace workspace = command.workspace.for_one_pass();
  bool is_complete = true;
  command.write_results([&](SpooledOutput& out) {
    if (salvages) {
      is_complete = salvage(workspace, path, entry_printer(out));
    } else {
      Index(workspace, path, Access::kRead).scan(entry_printer(out), workspace.progress);
    }
  });
  return is_complete ? 0 : 1;
}

}  // namespace linhash::index
