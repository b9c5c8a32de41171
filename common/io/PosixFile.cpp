#include "common/io/PosixFile.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>

#include "common/Error.hpp"

namespace common {
namespace {

constexpr const char* kLabelAttribute = "user.disktrio";

#ifdef __APPLE__
ssize_t fgetxattr(int file, const char* name, void* value, std::size_t size) {
  return ::fgetxattr(file, name, value, size, 0, 0);
}
int fsetxattr(int file, const char* name, const void* value, std::size_t size, int flags) {
  return ::fsetxattr(file, name, value, size, 0, flags);
}
#define st_mtim st_mtimespec
#endif

/// Some systems refuse a transfer of 2 GiB or more.
std::size_t call_size(std::size_t bytes) { return std::min(bytes, std::size_t{1} << 30); }

}  // namespace

PosixFile::~PosixFile() {
  if (descriptor_ > STDERR_FILENO) ::close(descriptor_);
}

void PosixFile::fail(const char* action) const {
  const int error_number = errno;
  throw IoError(action, name_, error_number);
}

bool PosixFile::wait_if_not_ready(short event) const {
  if (errno != EAGAIN) return false;
  pollfd request{.fd = descriptor_, .events = event};
  return retry_interrupted([&] { return ::poll(&request, 1, -1); }) > 0;
}

std::size_t PosixFile::read(std::span<char> buffer) {
  while (true) {
    const ssize_t count = retry_interrupted(
        [&] { return ::read(descriptor_, buffer.data(), call_size(buffer.size())); });
    if (count >= 0) return static_cast<std::size_t>(count);
    if (!wait_if_not_ready(POLLIN)) fail("read");
  }
}

void PosixFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = retry_interrupted(
        [&] { return ::write(descriptor_, bytes.data(), call_size(bytes.size())); });
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EPIPE) {
      throw ClosedPipe();
    } else if (!wait_if_not_ready(POLLOUT)) {
      fail("write");
    }
  }
}

std::size_t PosixFile::read_at(std::uint64_t offset, std::span<char> buffer) {
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    const ssize_t count = retry_interrupted([&] {
      return ::pread(descriptor_, buffer.data() + filled, call_size(buffer.size() - filled),
                     static_cast<off_t>(offset + filled));
    });
    if (count < 0) fail("read");
    if (count == 0) break;
    filled += static_cast<std::size_t>(count);
  }
  return filled;
}

void PosixFile::write_at(std::uint64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = retry_interrupted([&] {
      return ::pwrite(descriptor_, bytes.data(), call_size(bytes.size()),
                      static_cast<off_t>(offset));
    });
    if (count < 0) fail("write");
    bytes.remove_prefix(static_cast<std::size_t>(count));
    offset += static_cast<std::uint64_t>(count);
  }
}

std::optional<std::uint64_t> PosixFile::size() {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) fail("examine");
  if (!S_ISREG(status.st_mode)) return std::nullopt;
  return static_cast<std::uint64_t>(status.st_size);
}

void PosixFile::truncate(std::uint64_t size) {
  if (retry_interrupted([&] { return ::ftruncate(descriptor_, static_cast<off_t>(size)); }) != 0) {
    fail("resize");
  }
}

void PosixFile::sync() {
#ifdef F_FULLFSYNC
  // On macOS, fsync leaves the data in the drive's cache.
  if (::fcntl(descriptor_, F_FULLFSYNC) == 0) return;
#endif
  if (retry_interrupted([&] { return ::fsync(descriptor_); }) != 0) fail("sync");
}

bool PosixFile::lock(LockMode mode, bool wait) {
  int operation = wait ? 0 : LOCK_NB;
  if (mode == LockMode::kUnlocked) operation |= LOCK_UN;
  if (mode == LockMode::kShared) operation |= LOCK_SH;
  if (mode == LockMode::kExclusive) operation |= LOCK_EX;
  if (retry_interrupted([&] { return ::flock(descriptor_, operation); }) == 0) return true;
  if (errno != EWOULDBLOCK) fail("lock");
  return false;
}

std::string PosixFile::label() {
  std::string text(256, '\0');
  const ssize_t size = fgetxattr(descriptor_, kLabelAttribute, text.data(), text.size());
  text.resize(static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
  return text;
}

void PosixFile::set_label(std::string_view text) {
  fsetxattr(descriptor_, kLabelAttribute, text.data(), text.size(), 0);
}

std::uint64_t PosixFile::modification_time() {
  struct stat status {};
  ::fstat(descriptor_, &status);
  return static_cast<std::uint64_t>(status.st_mtim.tv_sec) * 1'000'000'000 +
         static_cast<std::uint64_t>(status.st_mtim.tv_nsec);
}

bool PosixFile::is_removed() {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) fail("examine");
  return status.st_nlink == 0;
}

bool PosixFile::is_at(const std::string& path) {
  struct stat own {};
  struct stat named {};
  if (::fstat(descriptor_, &own) != 0) fail("examine");
  return own.st_nlink > 0 && ::stat(path.c_str(), &named) == 0 && named.st_dev == own.st_dev &&
         named.st_ino == own.st_ino;
}

void PosixFile::publish() {
  // NFS may report a failed write only when a descriptor is closed.
  const int copy = ::dup(descriptor_);
  if (copy >= 0 && ::close(copy) != 0 && errno != EINTR) fail("write");
}

bool PosixFile::is_terminal() const { return ::isatty(descriptor_) != 0; }

}  // namespace common
