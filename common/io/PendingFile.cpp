#include "common/io/PendingFile.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <filesystem>
#include <random>

#include "common/Error.hpp"
#include "common/io/PosixFile.hpp"

namespace common {
namespace {

constexpr mode_t kPrivateMode = 0600;
constexpr mode_t kOrdinaryMode = 0666;

/// Holds signals back while a file has a temporary name, which an exit would leave behind.
class SignalsHeld {
 public:
  SignalsHeld() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous_);
  }
  SignalsHeld(const SignalsHeld&) = delete;
  SignalsHeld& operator=(const SignalsHeld&) = delete;
  ~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

 private:
  sigset_t previous_{};
};

std::string unused_name_in(const std::string& directory) {
  std::random_device random;
  return directory + "/.disktrio-" + std::to_string(random()) + std::to_string(random());
}

int open_descriptor(const std::string& path, int flags, mode_t mode) {
  return retry_interrupted([&] { return ::open(path.c_str(), flags | O_CLOEXEC, mode); });
}

/// Returns -1, with `errno` set, on failure.
int open_unnamed(const std::string& directory, mode_t mode) {
#ifdef O_TMPFILE
  if (const int descriptor = open_descriptor(directory, O_TMPFILE | O_RDWR, mode);
      descriptor >= 0) {
    return descriptor;
  }
#endif
  const SignalsHeld held;
  const std::string path = unused_name_in(directory);
  const int descriptor = open_descriptor(path, O_CREAT | O_EXCL | O_RDWR, mode);
  if (descriptor >= 0) ::unlink(path.c_str());
  return descriptor;
}

class PendingFile final : public PosixFile {
 public:
  PendingFile(int descriptor, const std::string& name, std::string target)
      : PosixFile(descriptor, name), target_(std::move(target)) {}

  void publish() override {
    PosixFile::publish();
    struct stat old {};
    const bool replaces = ::stat(target_.c_str(), &old) == 0;
    // The old contents may be the only other copy, so the new must be on disk before they go.
    if (replaces) {
      copy_permissions(old, descriptor());
      sync();
    } else if (link_as(target_)) {
      return;
    }
    const SignalsHeld held;
    const std::string staging = unused_name_in(directory_of(target_));
    try {
      if (!link_as(staging)) copy_to(staging, replaces ? &old : nullptr);
      if (std::rename(staging.c_str(), target_.c_str()) != 0) fail("replace");
    } catch (...) {
      ::unlink(staging.c_str());
      throw;
    }
  }

 private:
  /// Works only for a file opened with O_TMPFILE.
  bool link_as(const std::string& path) const {
    const std::string self = "/proc/self/fd/" + std::to_string(descriptor());
    return ::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
  }

  void copy_to(const std::string& path, const struct stat* old) {
    const int copy_descriptor =
        open_descriptor(path, O_CREAT | O_EXCL | O_WRONLY, old ? kPrivateMode : kOrdinaryMode);
    if (copy_descriptor < 0) fail("create");
    PosixFile copy(copy_descriptor, name());
    if (old) copy_permissions(*old, copy_descriptor);
    copy_contents(*this, copy);
    copy.sync();
  }

  std::string target_;
};

}  // namespace

std::string directory_of(const std::string& path) {
  const std::filesystem::path parent = std::filesystem::path(path).parent_path();
  return parent.empty() ? "." : parent.string();
}

void copy_permissions(const struct stat& from, int to) {
  [[maybe_unused]] const bool owned = ::fchown(to, from.st_uid, from.st_gid) == 0 ||
                                      ::fchown(to, static_cast<uid_t>(-1), from.st_gid) == 0;
  ::fchmod(to, from.st_mode & 07777);
}

std::string follow_symlinks(const std::string& start) {
  constexpr int kMaxLinks = 40;
  std::filesystem::path path = start;
  for (int link = 0; link < kMaxLinks; ++link) {
    std::error_code not_a_link;
    const std::filesystem::path target = std::filesystem::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / target;
  }
  return path;
}

std::unique_ptr<File> create_unnamed_file(const std::string& directory) {
  const std::string name = "a temporary file in " + directory;
  const int descriptor = open_unnamed(directory, kPrivateMode);
  if (descriptor < 0) throw IoError("create", name, errno);
  return std::make_unique<PosixFile>(descriptor, name);
}

std::unique_ptr<File> create_pending_file(const std::string& path) {
  struct stat status {};
  const bool exists = ::stat(path.c_str(), &status) == 0;
  if (!exists && (errno != ENOENT || path.empty())) throw IoError("create", path, errno);
  // The shell has opened the file behind these names, and may write to it again.
  const bool names_a_descriptor =
      path == "/dev/stdout" || path == "/dev/stderr" || path.starts_with("/dev/fd/");
  if (exists && (!S_ISREG(status.st_mode) || names_a_descriptor)) {
    const int descriptor = open_descriptor(path, O_WRONLY | O_APPEND | O_NOCTTY, 0);
    if (descriptor < 0) throw IoError("write", path, errno);
    return std::make_unique<PosixFile>(descriptor, path);
  }
  if (exists && ::access(path.c_str(), W_OK) != 0) throw IoError("write", path, errno);
  const std::string target = follow_symlinks(path);
  const int descriptor = open_unnamed(directory_of(target), exists ? kPrivateMode : kOrdinaryMode);
  if (descriptor < 0) throw IoError("create", path, errno);
  return std::make_unique<PendingFile>(descriptor, path, target);
}

}  // namespace common
