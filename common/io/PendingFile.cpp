#include "common/io/PendingFile.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <vector>

#include "common/Error.hpp"
#include "common/io/Paths.hpp"
#include "common/io/PosixFile.hpp"
#include "common/io/Protection.hpp"
#include "common/io/StagingName.hpp"
#include "common/system/Resources.hpp"

namespace common {
namespace {

constexpr mode_t kPrivateMode = 0600;
constexpr mode_t kOrdinaryMode = 0666;
constexpr int kNewFile = O_CREAT | O_EXCL | O_RDWR;

// Those that return a descriptor return -1, with `errno` set, on failure.

int open_descriptor(const std::string& path, int flags, mode_t mode = 0) {
  return retry_interrupted(
      [&] { return ::open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, mode); });
}

/// A file that `link_unnamed` works on, unless the file system or a sandbox refuses links.
int open_unnamed([[maybe_unused]] const std::string& directory, [[maybe_unused]] mode_t mode) {
#ifdef O_TMPFILE
  if (::access("/proc/self/fd", F_OK) == 0)
    return open_descriptor(directory, O_TMPFILE | O_RDWR, mode);
#endif
  return -1;
}

bool link_unnamed(int descriptor, const std::string& path) {
  const std::string self = "/proc/self/fd/" + std::to_string(descriptor);
  return ::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

/// Copies the bytes from `begin` up to `end` to the same place in `to`.
void copy_range(File& from, File& to, std::uint64_t begin, std::uint64_t end) {
  std::string buffer(std::size_t{1} << 20, '\0');
  while (begin < end) {
    if (end - begin < buffer.size()) buffer.resize(end - begin);
    const std::size_t count = from.read_at(begin, buffer);
    if (count == 0) throw IoError("read", from.name(), EIO);
    to.write_at(begin, {buffer.data(), count});
    begin += count;
  }
}

class PendingFile final : public PosixFile {
 public:
  /// The file, made with `mode`, waits in `directory`: without a name, or else under `staged`.
  PendingFile(int descriptor, const std::string& name, mode_t mode, std::string directory,
              std::unique_ptr<StagingName> staged)
      : PosixFile(descriptor, name),
        target_(follow_symlinks(name)),
        mode_(mode),
        directory_(std::move(directory)),
        staged_(std::move(staged)) {}

  void send_notes_to(const NoteSink& note) override { note_ = note; }
  void check_before_replacing(const std::function<void()>& check) override {
    checks_.push_back(check);
  }

  void publish() override {
    PosixFile::publish();
    struct stat old {};
    const bool replaces = ::stat(target_.c_str(), &old) == 0;
    const bool keeps_protection = !replaces || copy_protection(target_, descriptor());
    // The old contents may be the only other copy, so the new must be on disk before they go.
    if (replaces) sync();
    for (const auto& check : checks_) check();

    if (!replaces && !staged_ && link_unnamed(descriptor(), target_)) return;
    if (!staged_) {
      staged_ = std::make_unique<StagingName>(directory_);
      if (!link_unnamed(descriptor(), staged_->path())) return publish_copy();
    }
    const BlockedSignals blocked;
    if (keeps_protection && std::rename(staged_->path(), target_.c_str()) == 0) {
      if (replaces && old.st_nlink > 1 && note_) {
        note_(name() + " had other hard links, which keep the old contents");
      }
    } else if (!keeps_protection || (replaces && cannot_be_renamed_over(errno))) {
      overwrite_target();
    } else {
      fail("replace");
    }
    staged_.reset();
  }

 private:
  /// Where links are refused, a file without a name can get one only as a copy.
  void publish_copy() {
    const int named = open_descriptor(staged_->path(), kNewFile, mode_);
    if (named < 0) fail("create");
    PosixFile copy(named, name());
    copy_contents(*this, copy);
    swap_descriptors(copy);
    publish();
  }

  /// As for a mount point, or a file in a directory that is unwritable or sticky.
  static bool cannot_be_renamed_over(int error) {
    return error == EBUSY || error == EXDEV || error == EACCES || error == EPERM || error == EROFS;
  }

  /// Until the old file has all the new contents, the staged one keeps them, through a crash too.
  void overwrite_target() {
    const int opened = open_descriptor(target_, O_WRONLY);
    if (opened < 0) fail("write");
    PosixFile target(opened, name());
    const std::uint64_t old_size = target.size().value_or(0);
    const std::uint64_t new_size = size().value_or(0);
    try {
      // The part that needs room goes first, while there is a way back.
      copy_range(*this, target, old_size, new_size);
      target.sync();
    } catch (const IoError&) {
      target.truncate(old_size);
      throw;
    }
    try {
      copy_range(*this, target, 0, std::min(old_size, new_size));
      target.truncate(new_size);
      target.sync();
    } catch (const IoError& error) {
      staged_->keep();
      throw IoError(error.what() + std::string("; the whole result is in ") + staged_->path());
    }
  }

  std::string target_;
  mode_t mode_;
  std::string directory_;
  std::unique_ptr<StagingName> staged_;
  NoteSink note_;
  std::vector<std::function<void()>> checks_;
};

/// Null, with `errno` set, on failure.
std::unique_ptr<File> stage_in(const std::string& directory, const std::string& path, mode_t mode,
                               Staging staging) {
  int descriptor = staging == Staging::kUnnamed ? open_unnamed(directory, mode) : -1;
  std::unique_ptr<StagingName> staged;
  if (descriptor < 0) {
    staged = std::make_unique<StagingName>(directory);
    descriptor = open_descriptor(staged->path(), kNewFile, mode);
  }
  if (descriptor >= 0) {
    return std::make_unique<PendingFile>(descriptor, path, mode, directory, std::move(staged));
  }
  const int error_number = errno;
  staged.reset();
  errno = error_number;
  return nullptr;
}

/// A copy of the descriptor that `path` names, so that the shell goes on after what we write.
int duplicate_for_writing(const std::string& path) {
  const int named = descriptor_named_by(path).value_or(-1);
  const int flags = ::fcntl(named, F_GETFL);
  if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) return -1;
  ::lseek(named, 0, SEEK_END);
  return ::fcntl(named, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
}

}  // namespace

std::unique_ptr<File> create_unnamed_file(const std::string& directory) {
  const std::string name = "a temporary file in " + directory;
  int descriptor = open_unnamed(directory, kPrivateMode);
  if (descriptor < 0) {
    const StagingName staged(directory);
    descriptor = open_descriptor(staged.path(), kNewFile, kPrivateMode);
    if (descriptor < 0) throw IoError("create", name, errno);
  }
  return std::make_unique<PosixFile>(descriptor, name);
}

std::unique_ptr<File> create_protected_file(const std::string& path, const std::string& model) {
  if (const int unnamed = open_unnamed(directory_of(path), kPrivateMode); unnamed >= 0) {
    auto file = std::make_unique<PosixFile>(unnamed, path);
    copy_protection(model, unnamed);
    if (link_unnamed(unnamed, path)) return file;
  }
  const int named = open_descriptor(path, kNewFile, kPrivateMode);
  if (named < 0) throw IoError("create", path, errno);
  copy_protection(model, named);
  return std::make_unique<PosixFile>(named, path);
}

std::unique_ptr<File> create_pending_file(const std::string& path, Staging staging) {
  if (const int shared = duplicate_for_writing(path); shared >= 0) {
    return std::make_unique<PosixFile>(shared, path);
  }
  struct stat status {};
  const bool exists = ::stat(path.c_str(), &status) == 0;
  if (!exists && (errno != ENOENT || path.empty())) throw IoError("create", path, errno);
  if (exists && !S_ISREG(status.st_mode)) {
    const int descriptor = open_descriptor(path, O_WRONLY | O_APPEND);
    if (descriptor < 0) throw IoError("write", path, errno);
    return std::make_unique<PosixFile>(descriptor, path);
  }
  if (exists && ::access(path.c_str(), W_OK) != 0) throw IoError("write", path, errno);
  const mode_t mode = exists ? kPrivateMode : kOrdinaryMode;
  auto file = stage_in(directory_of(follow_symlinks(path)), path, mode, staging);
  const int error_number = errno;
  // A file that is mounted into a container often lies in a directory that is not writable.
  if (!file && exists && (error_number == EACCES || error_number == EROFS)) {
    file = stage_in(default_temporary_directory(), path, mode, staging);
  }
  if (!file) throw IoError("create", path, error_number);
  return file;
}

}  // namespace common
