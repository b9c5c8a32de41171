#include "common/storage/Pager.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <random>
#include <utility>

#include "common/Error.hpp"
#include "common/io/Paths.hpp"
#include "common/storage/Recovery.hpp"

namespace common {
namespace {

std::string_view bytes_of(std::span<const FileState> states) {
  return {reinterpret_cast<const char*>(states.data()), states.size_bytes()};
}

std::uint64_t size_of(File& file) {
  if (const auto size = file.size()) return *size;
  throw IoError(file.name() + " is not a regular file");
}

bool is_forbidden(const IoError& error) {
  const int number = error.error_number();
  return number == EACCES || number == EPERM || number == EROFS;
}

/// What file systems without locks answer to a request for one.
bool lacks_locks(const IoError& error) {
  constexpr std::array kNumbers = {ENOLCK, ENOSYS, ENOTSUP, EOPNOTSUPP, EINVAL};
  return std::ranges::count(kNumbers, error.error_number()) > 0;
}

[[noreturn]] void throw_recovery_failed(const std::string& path, const std::string& cause) {
  throw IoError(path + " has to be recovered from an interrupted change: " + cause);
}

}  // namespace

std::string journal_path_for(const std::string& path) { return follow_symlinks(path) + ".journal"; }

Pager::Pager(FileSystem& files, std::vector<std::string> paths, Access access, NoteSink note)
    : files_(files),
      paths_(std::move(paths)),
      note_(std::move(note)),
      old_(paths_.size()),
      written_end_(paths_.size()) {
  if (access == Access::kScratch) {
    for (const std::string& directory : paths_) open_.push_back(files_.create_temporary(directory));
    return;
  }
  journal_path_ = journal_path_for(paths_[0]);
  // Opening a FIFO would wait for a writer.
  for (const std::string& path : paths_) {
    if (files_.is_pipe(path)) throw IoError(path + " is not a regular file");
  }
  if (access != Access::kCreate) {
    open_existing(access);
    return;
  }
  try {
    create_files();
  } catch (...) {
    roll_back();
    throw;
  }
}

Pager::~Pager() { roll_back(); }

void Pager::open_existing(Access access) {
  const bool writes = access == Access::kWrite;
  lock_and_recover(writes ? LockMode::kExclusive : LockMode::kShared);
  for (std::size_t file = 0; file < paths_.size(); ++file) {
    if (file > 0) {
      open_.push_back(files_.open(paths_[file], writes ? OpenMode::kUpdate : OpenMode::kRead));
    }
    old_[file] = {size_of(*open_[file]), start_of(*open_[file])};
    if (is_stamp(old_[file].start)) throw_journal_is_missing(file);
  }
}

void Pager::lock_and_recover(LockMode mode) {
  const bool writes = mode == LockMode::kExclusive;
  std::string refusal;  // Of the last attempt to recover.
  // A removed file that is reached through /dev/fd would be opened again for ever.
  constexpr int kMaxAttempts = 100;
  for (int attempt = 0; attempt < kMaxAttempts; ++attempt) {
    if (!open_first(mode, /*wait=*/true)) continue;
    if (!has_journal()) return;
    const bool is_needed = needs_recovery(files_, paths_, journal_path_);
    // A journal that is not needed may be another user's, so a reader tries just once to remove it.
    // It does not wait for that, as this process may hold another shared lock.
    if (!is_needed && !writes && attempt > 0) return;
    if (!refusal.empty()) {
      if (is_needed) throw_recovery_failed(paths_[0], refusal);
      journal_obstacle_ = "a crash left a journal that its owner has to remove: " + refusal;
      return;
    }
    try {
      if (writes || (open_first(LockMode::kExclusive, is_needed) && has_journal())) {
        recover(files_, paths_, open_, journal_path_, note_);
      }
    } catch (const IoError& error) {
      if (!is_forbidden(error) && !lacks_locks(error))
        throw_recovery_failed(paths_[0], error.what());
      refusal = error.what();
    }
  }
  throw IoError("open", paths_[0], ESTALE);
}

bool Pager::open_first(LockMode mode, bool wait) {
  open_.clear();
  open_.push_back(
      files_.open(paths_[0], mode == LockMode::kShared ? OpenMode::kRead : OpenMode::kUpdate));
  if (!lock(mode, wait)) return false;
  journal_path_ = journal_path_for(paths_[0]);  // A symlink may have changed during the wait.
  return true;
}

bool Pager::has_journal() {
  try {
    return files_.exists(journal_path_);
  } catch (const IoError& error) {
    if (error.error_number() != ENAMETOOLONG) throw;
    journal_obstacle_ = "its journal's name would be too long; use a shorter name";
    return false;
  }
}

void Pager::require_no_obstacle() const {
  if (journal_obstacle_.empty()) return;
  throw IoError("cannot write " + paths_[0] + ": " + journal_obstacle_);
}

void Pager::throw_journal_is_missing(std::size_t file) const {
  throw CorruptionError(paths_[file] +
                        " was interrupted in a change, and needs its journal back as " +
                        journal_path_);
}

void Pager::create_files() {
  if (has_journal()) clear_interrupted_creation();
  for (const std::string& path : paths_) {
    if (files_.exists(path)) throw IoError(path + " already exists");
  }
  require_no_obstacle();
  // The journal comes first: an empty file beside one is known to be ours, and is cleared away.
  // Until the lock is held, it may belong to a process that came first, so it is not written to.
  try {
    files_.open(journal_path_, OpenMode::kOpenOrCreate);
  } catch (const IoError& error) {
    throw IoError("create", paths_[0], error.error_number());
  }
  try {
    files_.sync_directory_of(journal_path_);
    open_.push_back(files_.open(paths_[0], OpenMode::kCreateNew));
  } catch (const IoError&) {
    if (!files_.exists(paths_[0])) files_.remove(journal_path_);
    throw;
  }
  owns_journal_ = true;
  if (!lock(LockMode::kExclusive, /*wait=*/true)) {
    owns_journal_ = false;
    throw IoError("create", paths_[0], EBUSY);
  }

  begin_journal();
  sync_journal();
  for (std::size_t file = 1; file < paths_.size(); ++file) {
    open_.push_back(files_.open(paths_[file], OpenMode::kCreateNew));
    files_.sync_directory_of(paths_[file]);
  }
}

void Pager::clear_interrupted_creation() {
  if (!files_.exists(paths_[0]))
    return back_up_orphan_journal(files_, journal_path_, paths_[0], note_);
  std::vector<std::unique_ptr<File>> found;
  found.push_back(files_.open(paths_[0], OpenMode::kUpdate));
  if (found[0]->lock(LockMode::kExclusive, false) && files_.exists(journal_path_)) {
    recover(files_, paths_, found, journal_path_, note_);
  }
}

bool Pager::lock(LockMode mode, bool wait) {
  try {
    if (!open_[0]->lock(mode, false)) {
      if (!wait) return false;
      note_("waiting for another command to finish with " + paths_[0]);
      open_[0]->lock(mode, true);
    }
  } catch (const IoError& error) {
    if (mode != LockMode::kShared || !lacks_locks(error)) throw;
    note_(error.what() + std::string("; without a lock it can only be read, and nothing may "
                                     "change it meanwhile"));
  }
  return open_[0]->is_at(paths_[0]);
}

void Pager::read(std::size_t file, std::uint64_t offset, std::span<char> buffer) {
  if (open_[file]->read_at(offset, buffer) < buffer.size()) {
    throw CorruptionError(name(file) + " is truncated");
  }
  if (new_.empty() || offset >= kStampBytes) return;
  std::copy_n(&new_[file].start[offset], std::min(buffer.size(), bytes_under_stamp(offset)),
              buffer.begin());
}

void Pager::preserve(std::size_t file, std::uint64_t offset, std::size_t size) {
  if (offset >= old_size(file)) return;
  begin_journal();
  std::string old(std::min<std::uint64_t>(size, old_size(file) - offset), '\0');
  read(file, offset, old);
  journal_->append({JournalRecord::Kind::kUndo, static_cast<std::uint16_t>(file), offset, old});
}

void Pager::write(std::size_t file, std::uint64_t offset, std::string_view bytes) {
  if (journal_path_.empty()) return open_[file]->write_at(offset, bytes);
  begin_journal();
  sync_journal();
  if (new_.empty()) {
    new_ = old_;
    stamp_files(StampPhase::kWriting);
  }
  const std::size_t covered =
      offset < kStampBytes ? bytes.copy(&new_[file].start[offset], bytes_under_stamp(offset)) : 0;
  open_[file]->write_at(offset + covered, bytes.substr(covered));
  // Only writes past the furthest so far count: a small cache writes the same pages over and over.
  if (offset >=
      std::exchange(written_end_[file], std::max(written_end_[file], offset + bytes.size()))) {
    sync_ahead(file, bytes.size());
  }
}

void Pager::sync_ahead(std::size_t file, std::size_t written_bytes) {
  constexpr std::uint64_t kStepBytes = 32 << 20;
  if ((unsynced_bytes_ += written_bytes) < kStepBytes) return;
  if (!syncing_.finish_within(0)) return;
  unsynced_bytes_ = 0;
  syncing_.start([this, file] { open_[file]->sync(); });
}

void Pager::set_final_head(std::string head) {
  preserve(0, 0, head.size());
  final_head_ = std::move(head);
}

void Pager::commit(std::span<const std::uint64_t> sizes) {
  write(0, 0, final_head_);
  // The system reports a failed write to one sync only.
  syncing_.finish();
  stamp_files(StampPhase::kWritten);
  for (std::size_t file = 0; file < open_.size(); ++file) {
    if (open_[file]->is_removed()) {
      throw IoError(paths_[file] + " was removed or replaced while this command was changing it");
    }
    new_[file].size = sizes[file];
  }
  journal_->append_last({.kind = JournalRecord::Kind::kCommit, .bytes = bytes_of(new_)});
  owns_journal_ = false;
  try {
    for (std::size_t file = 0; file < open_.size(); ++file) remove_stamp(*open_[file], new_[file]);
    files_.remove(journal_path_);
  } catch (const IoError& error) {
    note_(std::string("the change is stored, and the next command will clean up: ") + error.what());
  }
}

void Pager::destroy() {
  bool has_begun = false;
  try {
    for (const std::string& path : paths_) {
      const std::string target = follow_symlinks(path);
      files_.remove(target);
      has_begun = true;
      if (target != path) files_.remove(path);
      files_.sync_directory_of(target);
    }
  } catch (const IoError& error) {
    if (!has_begun) throw;
    note_(paths_[0] + " is deleted, but: " + error.what());
  }
}

void Pager::begin_journal() {
  if (journal_) return;
  require_no_obstacle();
  // Only a creation owns its journal already.
  const bool is_there = std::exchange(owns_journal_, true);
  auto file = is_there ? files_.open(journal_path_, OpenMode::kOpenOrCreate)
                       : files_.create_like(journal_path_, paths_[0]);
  if (file->size() != 0) file->truncate(0);
  journal_.emplace(std::move(file));
  thread_local std::random_device random;
  salt_ = std::uint64_t{random()} << 32 | random();
  journal_->append({.kind = JournalRecord::Kind::kBegin, .offset = salt_, .bytes = bytes_of(old_)});
}

void Pager::sync_journal() {
  journal_->sync();
  if (!std::exchange(journal_is_named_, true)) files_.sync_directory_of(journal_path_);
}

void Pager::stamp_files(StampPhase phase) {
  for (std::size_t file = 0; file < open_.size(); ++file) {
    open_[file]->write_at(0, {stamp_for(salt_, file, phase).data(), kStampBytes});
  }
  for (const auto& file : open_) file->sync();
}

void Pager::roll_back() noexcept {
  syncing_.cancel();
  if (!owns_journal_) return;
  try {
    if (files_.exists(journal_path_)) recover(files_, paths_, open_, journal_path_, note_);
  } catch (const std::exception& error) {
    note_(std::string("the next command will undo this one's changes: ") + error.what());
  }
}

}  // namespace common
