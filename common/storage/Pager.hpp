#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/NoteSink.hpp"
#include "common/io/FileSystem.hpp"
#include "common/storage/Journal.hpp"
#include "common/storage/Stamp.hpp"
#include "common/system/Background.hpp"

namespace common {

enum class Access {
  kRead,
  kWrite,
  kCreate,   ///< None of the files may exist.
  kScratch,  ///< The paths are directories, for files without names that cannot be committed.
};

/// The journal of the files of which `path` is the first.
std::string journal_path_for(const std::string& path);

/// One transaction over a set of files, by the method of SQLite's rollback journal.
///
///  1. The first file carries the lock, shared for readers and exclusive for a writer, for the life
///     of the Pager. So a journal that is found under the lock is that of a dead process.
///  2. No byte is overwritten before its old value, and the files' old sizes, are durable in the
///     journal, and the journal's name is durable too.
///  3. No byte is overwritten before every file's stamp is durable; see Stamp.hpp. Reads and writes
///     do not see the stamps.
///  4. The transaction commits when a commit record is durable, which is after the files are.
///  5. A file shrinks only after the commit, so what is cut off needs no copy.
///
/// The start of the first file is the *head*: the owner's counts, written once, by `commit`.
/// After an exception, the only thing left to do with a Pager is to destroy it.
///
/// The order of locks: the file lock comes before any mutex, and is never upgraded. A reader that
/// has to recover releases its shared lock first. A process holds file locks of one store only, and
/// several only if all are shared, for reading on several threads. The mutexes (of a pipeline, a
/// Background or the progress line) are never held while a file lock is awaited.
class Pager {
 public:
  /// Waits for the lock, telling `note` if it has to, and recovers from a crash.
  Pager(FileSystem& files, std::vector<std::string> paths, Access access, NoteSink note);
  Pager(const Pager&) = delete;
  Pager& operator=(const Pager&) = delete;
  /// Undoes what is not committed. If it cannot, the next Pager on these files does.
  ~Pager();

  const std::string& name(std::size_t file) const { return open_[file]->name(); }
  /// Whether the first file still has its name. The lock does not keep another from taking it.
  bool has_its_name() const { return open_[0]->is_at(paths_[0]); }
  [[noreturn]] void throw_journal_is_missing(std::size_t file) const;
  /// The size at the start of the transaction.
  std::uint64_t old_size(std::size_t file) const { return old_[file].size; }

  /// Throws CorruptionError if the file ends first.
  void read(std::size_t file, std::uint64_t offset, std::span<char> buffer);

  /// Saves a range, of at most JournalRecord::kMaxBytes, before its first change.
  void preserve(std::size_t file, std::uint64_t offset, std::size_t size);
  /// What the range held at the start must have been preserved. Syncs the journal if that has
  /// grown, so preserve many ranges and then write them.
  void write(std::size_t file, std::uint64_t offset, std::string_view bytes);

  /// The head that `commit` will write. Set before the last writes, it shares their journal sync.
  void set_final_head(std::string head);
  /// Makes the changes durable, and gives the files these sizes. It is the last call.
  void commit(std::span<const std::uint64_t> sizes);

  /// Removes the files. It is the last call, and needs Access::kWrite. Once the first file has
  /// gone, a failure is only a note.
  void destroy();

 private:
  void open_existing(Access access);
  /// Leaves the first file open and locked, and all files whole.
  void lock_and_recover(LockMode mode);
  /// Opens the first file anew, for the use that `mode` allows, and locks it as `lock` does.
  bool open_first(LockMode mode, bool wait);
  bool has_journal();
  void create_files();
  void clear_interrupted_creation();
  /// Locks the first file. Returns false if its path leads elsewhere by then, or if it is busy and
  /// `wait` is off. On a file system without locks, a reader goes on with a note.
  bool lock(LockMode mode, bool wait);
  void require_no_obstacle() const;
  void begin_journal();
  void sync_journal();
  /// Writes the stamps, and syncs the files.
  void stamp_files(StampPhase phase);
  /// Keeps the disk busy during a large transaction, so that the commit has little to wait for.
  void sync_ahead(std::size_t file, std::size_t written_bytes);
  void roll_back() noexcept;

  FileSystem& files_;
  std::vector<std::string> paths_;
  std::string journal_path_;      ///< Empty for scratch files.
  std::string journal_obstacle_;  ///< Why no journal can be made, if that is known.
  NoteSink note_;
  std::vector<std::unique_ptr<File>> open_;
  std::vector<FileState> old_;
  std::vector<FileState> new_;  ///< What the stamps hide; empty until they are on.
  std::uint64_t salt_ = 0;
  std::vector<std::uint64_t> written_end_;  ///< Where the furthest write to each file ended.
  std::optional<JournalWriter> journal_;
  std::string final_head_;
  bool owns_journal_ = false;  ///< There may be a journal file, for this Pager to clear.
  bool journal_is_named_ = false;
  std::uint64_t unsynced_bytes_ = 0;
  Background syncing_;
};

}  // namespace common
