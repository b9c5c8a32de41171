#include "common/cli/TableReview.hpp"

#include <cerrno>

#include "common/Error.hpp"
#include "common/io/Paths.hpp"
#include "common/text/TextEncoder.hpp"

namespace common {
void TableReview::watch(TableOptions& options) {
  options.log = &watched_.emplace_back(workspace_, options.bad_rows).log;
  precedes_output_ |= options.strict || !options.bad_rows.empty();
}

void TableReview::create_files(const std::vector<std::string>& inputs, const std::string& output) {
  FileSystem& files = context_.files;
  for (Watched& watched : watched_) {
    const std::string& path = watched.path;
    if (path.empty()) continue;
    const auto refuse = [&](const std::string& role) {
      throw UsageError(("--bad-rows needs a file of its own, but " + path + " is ").append(role));
    };
    for (const std::string& input : inputs) {
      const bool is_input = input == "-" ? files.is_same_file(input, path)
                                         : input == path || is_same_output(files, path, input);
      if (path != "-" && is_input) refuse("an input");
      replaces_input_ |= files.is_same_file(input, output);
    }
    if (is_same_output(files, path, output.empty() ? "-" : output)) refuse("the output");
    for (const Watched& other : watched_) {
      if (other.file && (other.path == path || is_same_output(files, other.path, path)))
        watched.file = other.file;
    }
    if (!watched.file)
      watched.file = path == "-" ? files.standard_output() : context_.create_output(path);
  }
}

void TableReview::report_doubts() {
  for (const Watched& watched : watched_) {
    for (const auto& doubts : watched.log.tables) doubts->report_all();
  }
}

void TableReview::finish() {
  report_doubts();
  for (const Watched& watched : watched_) {
    if (watched.file) save_bad_rows(watched);
    for (const auto& doubts : watched.log.tables) {
      const std::string note =
          doubts->note_on_bad_rows(watched.path == "-" ? "standard output" : watched.path);
      if (!note.empty()) context_.note(note);
    }
  }
}

void TableReview::save_bad_rows(const Watched& first) {
  const std::shared_ptr<File> file = first.file;
  // The rows are about to leave an input, so this will be their only copy.
  const bool is_only_copy = replaces_input_ && file->size().has_value();
  try {
    TextEncoder encoder(*file, workspace_, 0);
    encoder.set_form({.compression = compression_by_name(first.path)});
    for (Watched& watched : watched_) {
      if (watched.file != file) continue;
      watched.log.bad_rows.drain([&](std::string_view rows) { encoder.write(rows); });
      watched.file.reset();
    }
    encoder.finish();
    if (is_only_copy) file->sync();
    file->publish();
    if (is_only_copy) context_.files.sync_directory_of(follow_symlinks(first.path));
  } catch (const ClosedPipe&) {
    // That would end the program quietly, and without its output.
    throw IoError("write", first.path, EPIPE);
  }
}

}  // namespace common
