#include "extsort/commands/SortOptions.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "common/cli/FileOptions.hpp"
#include "extsort/commands/SortArguments.hpp"
#include "extsort/commands/SortFormatOptions.hpp"

namespace extsort::files {
namespace {

using common::OptionParser;
using common::UsageError;
using Mode = SortOptions::Mode;

constexpr OptionParser::Help kHelp = {
    .path = "externalMergeSort.exe sort",
    .operands = "[FILE...]",
    .about =
        "Sorts files of any size within a memory budget. Lines come out as from LC_ALL=C\n"
        "sort, under any --header-rows N. With --by, the files are CSV or TSV tables.\n"
        "A name that ends in .gz, .bgz, .zst, .xz or .bz2 is compressed, also after -o.",
    .example =
        "externalMergeSort.exe sort -k2,2n -S 256M -o sorted.log big.log\n"
        "  externalMergeSort.exe sort --by city,amount:num:desc orders.csv"};

void add_modes(OptionParser& parser, bool& merge, std::optional<Mode>& check) {
  const auto set_check = [&check](Mode mode) {
    if (check.value_or(mode) != mode) throw UsageError("-c and -C cannot be combined");
    check = mode;
  };
  parser.add_flag("-m, --merge", "merge files that are sorted already", merge);
  parser.add("-c, --check[=quiet]", "exit 1, naming the line, unless FILE is sorted",
             [=](const std::string& how) {
               set_check(how.empty() ? Mode::kCheck
                                     : common::parse_abbreviation<Mode>(
                                           how, {{"diagnose-first", Mode::kCheck},
                                                 {"quiet", Mode::kCheckQuietly},
                                                 {"silent", Mode::kCheckQuietly}}));
             });
  parser.add("-C", "the same as --check=quiet",
             [=](const std::string&) { set_check(Mode::kCheckQuietly); });
}

/// GNU sort holds a file open for each, and refuses more than it could beside the standard three.
std::size_t parse_batch_size(const std::string& text) {
  rlimit open_files{};
  ::getrlimit(RLIMIT_NOFILE, &open_files);
  const auto most =
      static_cast<std::int64_t>(std::clamp<rlim_t>(open_files.rlim_cur, 5, 1U << 31) - 3);
  return static_cast<std::size_t>(common::parse_integer(text, 2, most));
}

/// The names in the file of --files0-from.
std::vector<std::string> read_names(common::Source& list) {
  std::string text;
  std::array<char, 16 << 10> bytes;
  while (const std::size_t count = list.read(bytes)) text.append(bytes.data(), count);
  if (text.empty()) throw common::InputError(list.name() + " names no file to sort");
  std::vector<std::string> names;
  for (std::size_t at = 0; at < text.size(); at += names.back().size() + 1) {
    const std::string& name = names.emplace_back(&text[at]);
    if (name.empty() || name == "-") {
      throw common::InputError(list.name() + ": name " + std::to_string(names.size()) +
                               (name.empty() ? " is empty" : " is -, which a list may not hold"));
    }
  }
  return names;
}

}  // namespace

SortOptions::SortOptions(const common::Context& context, common::Arguments arguments,
                         Invocation invocation)
    : spill(context), review(context, spill.workspace) {
  const bool is_linked = invocation == Invocation::kThroughLink;
  OptionParser parser(kHelp);
  SortFormatOptions format_options(context, is_linked ? Locale::of_environment() : Locale());
  bool merge = false;
  std::optional<Mode> check;
  std::optional<std::string> list;
  std::optional<std::string> compressor;

  format_options.add_to(parser);
  parser.since(2, [&] {
    parser.add("--limit N", "give only the first N lines or rows",
               [this](const std::string& value) { limit = common::parse_count(value, 0); });
  });
  parser.group(SortFormatOptions::kSharedSubject,
               [&] { common::add_keep_format_option(parser, keep_format); });
  parser.group("sorted files", [&] { add_modes(parser, merge, check); });
  spill.takes_one_output = true;
  spill.add_to(parser);
  parser.group(common::SpillOptions::kSubject, [&] {
    parser.add("--files0-from FILE", "sort the files that FILE names, with a NUL\nafter each",
               [&list](const std::string& path) { list = path; });
    parser.add("--batch-size N", "merge at most N runs or files at once",
               [this](const std::string& value) { most_runs = parse_batch_size(value); });
    parser.add("--compress-program PROG", "accepted as by GNU sort, but not run",
               [&](const std::string& name) { common::set_once(compressor, name, "programs"); });
  });
  parser.add("-y SIZE", "", [](const std::string&) {});
  parser.add("--debug", "", [](const std::string&) {
    throw UsageError("this option of GNU sort is not supported");
  });

  const auto is_file = [&](const std::string& word) {
    return !is_linked && context.files.exists(word);
  };
  paths = parser.parse(rewrite_obsolete_arguments(arguments, parser, is_file), 0,
                       std::numeric_limits<std::size_t>::max());
  if (list) {
    if (!paths.empty()) {
      throw UsageError("--files0-from names all the files, so " + common::quote(paths[0]) +
                       " is one too many");
    }
    paths = read_names(*context.files.open_input(*list));
  }
  if (paths.empty()) paths.emplace_back("-");
  mode = check.value_or(merge ? Mode::kMerge : Mode::kSort);
  if (check && (paths.size() > 1 || !spill.output_path.empty())) {
    throw UsageError("-c and -C take one file, and no -o");
  }
  if (check && limit != Order::kNoLimit) throw UsageError("-c and -C take no --limit");
  if (spill.output_separator && (check || !format_options.sorts_tables())) {
    throw UsageError(check ? "-c and -C take no --output-separator"
                           : "--output-separator is for tables, which need --by");
  }
  if (mode == Mode::kMerge && std::count(paths.begin(), paths.end(), "-") > 1) {
    throw UsageError("-m can read standard input only once");
  }
  if (!is_linked && format_options.ignores_fields() &&
      !format_options.table().header_rows_is_given &&
      (paths[0].ends_with(".csv") || paths[0].ends_with(".tsv"))) {
    context.hint(paths[0] +
                 " is taken as plain lines, its header too; --by COL sorts it as a table");
  }
  // A merge has many files open at once.
  format_options.table().text.decompresses_ahead =
      mode != Mode::kMerge && spill.may_decompress_ahead();
  review.watch(format_options.table());
  format = format_options.make_format();
}

}  // namespace extsort::files
