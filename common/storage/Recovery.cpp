#include "common/storage/Recovery.hpp"

#include <algorithm>
#include <cstring>

#include "common/Error.hpp"
#include "common/keys/Bytes.hpp"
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

class Recovery {
 public:
  Recovery(FileSystem& files, std::span<const std::string> paths,
           std::vector<std::unique_ptr<File>>& open, File& journal)
      : files_(files), paths_(paths), open_(open), journal_(journal) {}

  void run(const NoteSink& note) {
    if (JournalReader(journal_).is_version_1()) return run_version_1(note);
    read_states();
    if (states_.empty()) return clear_empty_file();
    const bool is_creation = states_[0].size == 0;
    for (std::size_t i = open_.size(); i < paths_.size(); ++i) {
      const bool is_absent = is_creation && !files_.exists(paths_[i]);
      open_.push_back(is_absent ? nullptr : files_.open(paths_[i], OpenMode::kUpdate));
    }
    prove_ownership();
    if (is_creation) return remove_files(paths_.size());

    // A process that was killed may not have synced its commit record. If a power cut took that
    // back after a file had been cut short, there would be no way to undo.
    if (committed_) journal_.sync();
    for_each_undo([&](const JournalRecord& undo) {
      if (stamped_[undo.file]) open_[undo.file]->write_at(undo.offset, undo.bytes);
    });
    for (std::size_t i = 0; i < paths_.size(); ++i) {
      open_[i]->sync();
      remove_stamp(*open_[i], states_[i]);
    }
  }

 private:
  void run_version_1(const NoteSink& note) {
    const RecoveryV1 outcome = recover_v1(files_, paths_, *open_[0], journal_, note);
    if (outcome == RecoveryV1::kOtherFile) refuse(0);
    if (outcome == RecoveryV1::kNeverBegan) clear_empty_file();
    if (outcome == RecoveryV1::kUndoCreation) remove_files(paths_.size());
  }

  void read_states() {
    JournalReader reader(journal_);
    while (const auto record = reader.next()) {
      if (record->kind == JournalRecord::Kind::kUndo) {
        if (record->file >= paths_.size()) refuse(0);
        continue;
      }
      if (record->bytes.size() != paths_.size() * sizeof(FileState)) refuse(0);
      states_.resize(paths_.size());
      std::memcpy(states_.data(), record->bytes.data(), record->bytes.size());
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

  /// A file without the stamp is one that the transaction had not yet changed, or had finished
  /// with. Then it needs nothing but its start, and anything else shows that it is another file.
  void prove_ownership() {
    stamped_.resize(paths_.size());
    for (std::size_t i = 0; i < paths_.size(); ++i) {
      if (!open_[i]) continue;
      const FileState& wanted = states_[i];
      const FileStart start = start_of(*open_[i]);
      const FileStart writing = stamp_for(salt_, i, StampPhase::kWriting);
      const FileStart written = stamp_for(salt_, i, StampPhase::kWritten);
      const std::uint64_t size = open_[i]->size().value_or(0);
      stamped_[i] = start == written || (!committed_ && start == writing);
      const bool is_between = is_written_over(start, wanted.start, written) ||
                              (!committed_ && (is_written_over(start, wanted.start, writing) ||
                                               is_written_over(start, writing, wanted.start)));
      const bool is_at_rest =
          is_between && size <= std::max<std::uint64_t>(wanted.size, kStampBytes);
      if (size < wanted.size || !(stamped_[i] || is_at_rest)) refuse(i);
    }
    if (std::ranges::count(stamped_, false) == 0) return;
    for_each_undo([&](const JournalRecord& undo) {
      if (!stamped_[undo.file] && !(open_[undo.file] && undo.is_in(*open_[undo.file])))
        refuse(undo.file);
    });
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
  std::vector<FileState> states_;  ///< What the files are to get. Empty if none was touched.
  std::uint64_t salt_ = 0;
  bool committed_ = false;
  std::vector<bool> stamped_;
};

}  // namespace

void recover(FileSystem& files, std::span<const std::string> paths,
             std::vector<std::unique_ptr<File>>& open, const std::string& journal_path,
             const NoteSink& note) {
  const auto journal = files.open(journal_path, OpenMode::kUpdate);
  Recovery(files, paths, open, *journal).run(note);
  files.remove(journal_path);
  files.sync_directory_of(journal_path);
}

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

}  // namespace common
