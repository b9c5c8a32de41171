#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "common/cli/Command.hpp"
#include "common/table/detect/TableOptions.hpp"
#include "common/table/parse/Doubts.hpp"

namespace common {

/// What a command does between reading its tables and changing anything: it reports the doubts
/// about them (see Doubts.hpp), and saves their bad rows. Call `watch`, `create_files` and `finish`
/// in that order.
class TableReview {
 public:
  TableReview(const Context& context, const Workspace& workspace)
      : context_(context), workspace_(workspace) {}

  /// Covers the tables that will be read with `options`. Their notes and bad rows follow those of
  /// earlier calls.
  void watch(TableOptions& options);

  /// Starts the files of --bad-rows. Throws UsageError if one is among `inputs`, or is `output`,
  /// which is empty or "-" for standard output.
  void create_files(const std::vector<std::string>& inputs, const std::string& output);

  /// Whether no output may appear before `finish`.
  bool precedes_output() const { return precedes_output_; }

  /// Throws InputError for a doubt under --strict; no file has changed then.
  void finish();
  /// Only the doubts, for a reading that a closed pipe has cut short.
  void report_doubts();

 private:
  struct Watched {
    Watched(const Workspace& workspace, std::string bad_rows_path)
        : log(workspace), path(std::move(bad_rows_path)) {}

    ReadingLog log;
    std::string path;
    std::shared_ptr<File> file;  ///< Two that name the same file share it.
  };

  void save_bad_rows(const Watched& first);

  const Context& context_;
  const Workspace& workspace_;
  std::deque<Watched> watched_;
  bool precedes_output_ = false;
  bool replaces_input_ = false;
};

}  // namespace common
