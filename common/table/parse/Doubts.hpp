#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "common/NoteSink.hpp"
#include "common/io/SpillBuffer.hpp"

// A *doubt* is a sign that a table may be read otherwise than its owner means it. Each kind gives
// one note for a table, which names the option that settles it. Under --strict it is an error.
//
// Doubts about rows are counted while threads parse, and reported when the reading is over. So
// the notes depend neither on the number of threads nor on the size of chunks.

namespace common {

/// In the order of their notes.
enum class RowKind {
  kOnlySeparators,
  kOddSurplus,  ///< It has not as many empty fields after the last column as the table has.
  kTextAfterQuote,
  kRepeatedHeader,
  kQuotedKey,  ///< Its key is in single quotes.
  kTotals,     ///< Of the last row only.
  kBareKey,    ///< No doubt, but one of these dispels kQuotedKey.
  kSetAside,   ///< No doubt: --bad-rows has taken it.
};
inline constexpr std::size_t kRowKinds = static_cast<std::size_t>(RowKind::kSetAside) + 1;

/// What parsing has found in some of a table's rows.
struct Findings {
  struct Tally {
    std::uint64_t count = 0;
    std::uint64_t first_line = 0;
  };
  Tally& operator[](RowKind kind) { return tallies[static_cast<std::size_t>(kind)]; }

  std::array<Tally, kRowKinds> tallies;
  std::uint64_t parsed_bytes = 0;
  /// The first line of the last row's chunk, and the row's offset in that.
  std::pair<std::uint64_t, std::size_t> last_row;
};

/// The doubts about one table. Any thread may add to them.
class Doubts {
 public:
  struct Options {
    std::string table;  ///< Its name.
    NoteSink note;
    bool strict = false;
    std::string side;  ///< See TableOptions.
    std::vector<RowKind> settled;
  };

  explicit Doubts(Options options) : options_(std::move(options)) {}
  Doubts(const Doubts&) = delete;
  Doubts& operator=(const Doubts&) = delete;
  /// Gives any guesses that an error has left unreported as notes, since they may explain it.
  ~Doubts();

  /// A doubt about the table as a whole, as the text of its note.
  void add_guess(const std::string& note);
  void add(const Findings& findings);
  /// Says how many bytes the rows have, once the last has been read.
  void set_size(std::uint64_t bytes);

  /// These give the notes that are not yet given, or under --strict throw the first as InputError.
  void report_guesses();
  void report_all();

  /// The note that counts the rows that went to `file`; empty if none did.
  std::string note_on_bad_rows(const std::string& file);

 private:
  std::string note_on(RowKind kind, const std::string& finding, const std::string& advice);
  void add_row_notes();
  void report();

  const Options options_;
  std::mutex mutex_;  ///< Guards all below.
  std::vector<std::string> unreported_;
  Findings found_;
  std::uint64_t size_ = UINT64_MAX;
};

/// What a command keeps of the tables that it reads, one after another, with one set of options.
struct ReadingLog {
  explicit ReadingLog(const Workspace& means) : workspace(means), bad_rows(means) {}

  const Workspace& workspace;
  std::vector<std::shared_ptr<Doubts>> tables;
  SpillBuffer bad_rows;  ///< With their line ends. A thread adds to them only in its turn.
};

}  // namespace common
