#include "common/storage/Recovery.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include "common/Error.hpp"
#include "common/bytes/Bytes.hpp"
#include "common/io/Backup.hpp"
#include "common/storage/Journal.hpp"
#include "common/storage/RecoveryV1.hpp"
#include "common/storage/Stamp.hpp"

namespace common {
namespace {

/// Whether `found` is what a write of `written` over `old` leaves, however far it has got.
bool is_written_over(const FileStart& found, const FileStart& written, const FileStart& old) {
  const auto rest = std::ranges::mismatch(found, written).in1;
  return std::equal(rest, found.end(), old.begin() + (rest - found.begin()));
}

/// How recovery finds a file. Its *target* is the size and the start that it is to be left with:
/// the new ones if the transaction committed, and else the old.
enum class FileCondition {
  kStamped,     ///< The transaction was changing it.
  kAtTarget,    ///< The transaction had not begun with it, or had finished with it.
  kNotCreated,  ///< The transaction would have created it.
  kForeign,     ///< The journal was not written for it.
};

class Recovery {
 public:
  Recovery(FileSystem& files, std::span<const std::string> paths,
           std::vector<std::unique_ptr<File>>& open, File& journal)
      : files_(files), paths_(paths), open_(open), journal_(journal) {}

  void run(const NoteSink& note) {
    if (JournalReader(journal_).is_version_1()) return run_version_1(note);
    read_targets();
    if (targets_.empty()) return clear_empty_file();
    const bool is_creation = targets_[0].size == 0;
    for (std::size_t i = open_.size(); i < paths_.size(); ++i) {
      const bool is_absent = is_creation && !files_.exists(paths_[i]);
      open_.push_back(is_absent ? nullptr : files_.open(paths_[i], OpenMode::kUpdate));
    }
    const std::vector<FileCondition> conditions = prove_ownership();
    if (is_creation) return remove_files(paths_.size());

    // A process that was killed may not have synced its commit record. If a power cut lost that
    // after a file had been truncated, there would be no way to undo.
    if (committed_) journal_.sync();
    for_each_undo([&](const JournalRecord& undo) {
      if (conditions[undo.file] != FileCondition::kStamped) return;
      open_[undo.file]->write_at(undo.offset, undo.bytes);
    });
    for (std::size_t i = 0; i < paths_.size(); ++i) {
      open_[i]->sync();
      remove_stamp(*open_[i], targets_[i]);
    }
  }

  /// A file is stamped from before its first change until after its last. So one that has the size
  /// and the start of its target is whole.
  bool is_needed() {
    if (JournalReader(journal_).is_version_1()) return true;
    read_targets();
    if (targets_.empty()) return files_.open(paths_[0], OpenMode::kRead)->size() == 0;
    if (targets_[0].size == 0) return true;  // A creation has to be undone.
    for (std::size_t i = 0; i < paths_.size(); ++i) {
      const auto file = files_.open(paths_[i], OpenMode::kRead);
      if (file->size() != targets_[i].size || start_of(*file) != targets_[i].start) return true;
    }
    return false;
  }

 private:
  void run_version_1(const NoteSink& note) {
    const RecoveryV1 outcome = recover_v1(files_, paths_, *open_[0], journal_, note);
    if (outcome == RecoveryV1::kOtherFile) refuse(0);
    if (outcome == RecoveryV1::kNeverBegan) clear_empty_file();
    if (outcome == RecoveryV1::kUndoCreation) remove_files(paths_.size());
  }

  void read_targets() {
    JournalReader reader(journal_);
    while (const auto record = reader.next()) {
      if (record->kind == JournalRecord::Kind::kUndo) {
        if (record->file >= paths_.size()) refuse(0);
        continue;
      }
      if (record->bytes.size() != paths_.size() * sizeof(FileState)) refuse(0);
      targets_.resize(paths_.size());
      std::memcpy(targets_.data(), record->bytes.data(), record->bytes.size());
      committed_ = record->kind == JournalRecord::Kind::kCommit;
      if (!committed_) salt_ = record->offset;
    }
  }

  /// Visits what has to be put back, without the bytes under the stamps.
  template <typename Visit>
  void for_each_undo(Visit visit) {
    if (committed_) return;
    JournalReader reader(journal_);
    while (auto record = reader.next()) {
      if (record->kind != JournalRecord::Kind::kUndo) continue;
      const std::size_t covered =
          std::min<std::uint64_t>(record->bytes.size(), bytes_under_stamp(record->offset));
      record->offset += covered;
      record->bytes.remove_prefix(covered);
      visit(*record);
    }
  }

  /// Refuses the journal unless it was written for every one of the files:
  ///  1. No file is foreign.
  ///  2. A file without the stamp has nothing to undo: it holds all that the journal saved of it.
  std::vector<FileCondition> prove_ownership() {
    std::vector<FileCondition> conditions;
    for (std::size_t file = 0; file < paths_.size(); ++file) {
      conditions.push_back(condition_of(file));
      if (conditions[file] == FileCondition::kForeign) refuse(file);
    }
    const auto stamped_files = std::ranges::count(conditions, FileCondition::kStamped);
    if (std::cmp_equal(stamped_files, conditions.size())) return conditions;
    for_each_undo([&](const JournalRecord& undo) {
      const FileCondition condition = conditions[undo.file];
      if (condition == FileCondition::kStamped) return;
      if (condition == FileCondition::kNotCreated || !undo.is_in(*open_[undo.file])) {
        refuse(undo.file);
      }
    });
    return conditions;
  }

  FileCondition condition_of(std::size_t file) const {
    using enum FileCondition;
    if (!open_[file]) return kNotCreated;
    const FileState& target = targets_[file];
    const std::uint64_t size = open_[file]->size().value_or(0);
    const FileStart start = start_of(*open_[file]);
    const FileStart writing = stamp_for(salt_, file, StampPhase::kWriting);
    const FileStart written = stamp_for(salt_, file, StampPhase::kWritten);

    // No step of a transaction or a recovery leaves a file shorter than its target.
    if (size < target.size) return kForeign;
    // Beside a commit record, the `writing` stamp marks a copy that was taken too early.
    if (start == written || (!committed_ && start == writing)) return kStamped;
    // A file grows only under its stamp, or by the stamp itself.
    if (size > std::max<std::uint64_t>(target.size, kStampBytes)) return kForeign;
    // It has its target's start, unless the crash tore the write that removed or added the stamp.
    if (is_written_over(start, target.start, written)) return kAtTarget;
    if (committed_) return kForeign;
    const bool was_removing = is_written_over(start, target.start, writing);
    const bool was_adding = is_written_over(start, writing, target.start);
    return was_removing || was_adding ? kAtTarget : kForeign;
  }

  /// An empty file beside a journal that says nothing is a creation that had hardly begun.
  void clear_empty_file() {
    if (open_[0]->size() == 0) remove_files(1);
  }

  /// The first file goes last, because the next recovery is found through it.
  void remove_files(std::size_t count) {
    for (std::size_t i = count; i-- > 0;) {
      const bool is_replaced = i < open_.size() && open_[i] && open_[i]->is_removed();
      if (!is_replaced && files_.exists(paths_[i])) files_.remove(paths_[i]);
      files_.sync_directory_of(paths_[i]);
    }
  }

  [[noreturn]] void refuse(std::size_t file) const {
    throw CorruptionError(journal_.name() + " was not written for this " + paths_[file] +
                          "; if the file was replaced on purpose, remove the journal");
  }

  FileSystem& files_;
  std::span<const std::string> paths_;
  std::vector<std::unique_ptr<File>>& open_;
  File& journal_;
  std::vector<FileState> targets_;  ///< Empty if no file was touched.
  std::uint64_t salt_ = 0;
  bool committed_ = false;
};

/// Whether the journal is of a change to a file that had contents, and not of a creation.
bool may_be_needed(File& journal) {
  JournalReader reader(journal);
  // In both versions, a begin or commit record starts with the size of the first file.
  while (const auto record = reader.next()) {
    if (record->kind == JournalRecord::Kind::kWitness) continue;
    if (record->bytes.size() < sizeof(std::uint64_t)) return true;
    if (load<std::uint64_t>(record->bytes.data()) > 0) return true;
  }
  return false;
}

/// Copies a file that is about to be removed as a journal, if it may be none. Returns whether so.
bool save_if_doubtful(FileSystem& files, File& journal, const std::string& path,
                      const NoteSink& note) {
  if (!JournalReader(journal).may_be_another_file()) return false;
  note(path + " has the name of a journal, but does not start like one; it is now " +
       save_backup(files, journal, path));
  return true;
}

}  // namespace

void recover(FileSystem& files, std::span<const std::string> paths,
             std::vector<std::unique_ptr<File>>& open, const std::string& journal_path,
             const NoteSink& note) {
  const auto journal = files.open(journal_path, OpenMode::kUpdate);
  Recovery(files, paths, open, *journal).run(note);
  save_if_doubtful(files, *journal, journal_path, note);
  try {
    files.remove(journal_path);
  } catch (const IoError&) {
    // In a sticky directory, only its owner may remove it. Empty, it is never applied again.
    journal->truncate(0);
    throw;
  }
  files.sync_directory_of(journal_path);
}

bool needs_recovery(FileSystem& files, std::span<const std::string> paths,
                    const std::string& journal_path) {
  std::unique_ptr<File> journal;
  try {
    journal = files.open(journal_path, OpenMode::kRead);
  } catch (const IoError& error) {
    if (error.error_number() != EACCES) throw;
    // A store of one file, an index, shows by itself whether it is half changed. One of several
    // does not if the journal is of version 1.
    return paths.size() > 1 || is_stamp(start_of(*files.open(paths[0], OpenMode::kRead)));
  }
  std::vector<std::unique_ptr<File>> none;
  return Recovery(files, paths, none, *journal).is_needed();
}

void back_up_orphan_journal(FileSystem& files, const std::string& journal_path,
                            const std::string& path, const NoteSink& note) {
  const auto journal = files.open(journal_path, OpenMode::kRead);
  if (!save_if_doubtful(files, *journal, journal_path, note)) {
    if (!may_be_needed(*journal)) return;
    // Its file may only have been moved, and is of no use without it.
    note(journal_path + " was left by an interrupted change to an earlier " + path +
         "; it is now " + save_backup(files, *journal, journal_path));
  }
  files.remove(journal_path);
}

}  // namespace common
