#include "common/io/FileSystem.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/Error.hpp"
#include "common/io/Paths.hpp"
#include "common/io/PendingFile.hpp"
#include "common/io/PosixFile.hpp"
#include "common/io/Protection.hpp"

namespace common {
namespace {

int flags_for(OpenMode mode) {
  switch (mode) {
    case OpenMode::kUpdate:
      return O_RDWR;
    case OpenMode::kCreateNew:
      return O_RDWR | O_CREAT | O_EXCL;
    case OpenMode::kOpenOrCreate:
      return O_RDWR | O_CREAT;
    default:
      return O_RDONLY;
  }
}

int open_or_throw(const std::string& path, int flags) {
  const int descriptor =
      retry_interrupted([&] { return ::open(path.c_str(), flags | O_CLOEXEC | O_NOCTTY, 0666); });
  const int error_number = errno;
  if (descriptor < 0) throw IoError((flags & O_CREAT) ? "create" : "open", path, error_number);
  return descriptor;
}

class PosixFileSystem final : public FileSystem {
 public:
  std::unique_ptr<File> open(const std::string& path, OpenMode mode) override {
    const int descriptor = open_or_throw(path, flags_for(mode));
    auto file = std::make_unique<PosixFile>(descriptor, path);
    struct stat status {};
    if (::fstat(descriptor, &status) == 0 && S_ISDIR(status.st_mode)) {
      throw IoError("read", path, EISDIR);
    }
    return file;
  }

  std::unique_ptr<File> standard_input() override {
    return std::make_unique<PosixFile>(STDIN_FILENO, "standard input");
  }

  std::unique_ptr<File> standard_output() override {
    return std::make_unique<PosixFile>(STDOUT_FILENO, "standard output");
  }

  std::unique_ptr<File> create_temporary(const std::string& directory) override {
    return create_unnamed_file(directory);
  }

  std::unique_ptr<File> create_output(const std::string& path) override {
    return create_pending_file(path);
  }

  bool exists(const std::string& path) override {
    struct stat status {};
    if (::stat(path.c_str(), &status) == 0) return true;
    if (errno == ENOENT) return false;
    throw IoError("examine", path, errno);
  }

  bool is_pipe(const std::string& path) override {
    struct stat status {};
    return ::stat(path.c_str(), &status) == 0 && S_ISFIFO(status.st_mode);
  }

  bool is_same_file(const std::string& input, const std::string& output) override {
    struct stat in {};
    struct stat out {};
    const int result = input == "-" ? ::fstat(STDIN_FILENO, &in) : ::stat(input.c_str(), &in);
    return result == 0 && S_ISREG(in.st_mode) && ::stat(output.c_str(), &out) == 0 &&
           in.st_dev == out.st_dev && in.st_ino == out.st_ino;
  }

  void remove(const std::string& path) override {
    if (::unlink(path.c_str()) != 0) throw IoError("remove", path, errno);
  }

  void copy_permissions(const std::string& from, const std::string& to) override {
    const int descriptor = ::open(to.c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW);
    if (descriptor < 0) return;
    copy_protection(from, descriptor);
    ::close(descriptor);
  }

  std::unique_ptr<File> create_like(const std::string& path, const std::string& model) override {
    return create_protected_file(path, model);
  }

  void sync_directory_of(const std::string& path) override {
    const std::string directory = directory_of(path);
    try {
      PosixFile(open_or_throw(directory, O_RDONLY | O_DIRECTORY), directory).sync();
    } catch (const IoError& error) {
      // EINVAL: this file system has no way to sync a directory.
      if (error.error_number() != EINVAL) throw;
    }
  }
};

}  // namespace

FileSystem& posix_file_system() {
  static PosixFileSystem files;
  return files;
}

}  // namespace common
