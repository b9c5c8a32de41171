#pragma once

#include <memory>
#include <string>

#include "common/io/File.hpp"

namespace common {

enum class OpenMode {
  kRead,
  kUpdate,     ///< Read and write a file that exists.
  kCreateNew,  ///< Read and write a file that must not exist yet.
  kOpenOrCreate,
};

/// All file access goes through this interface, so that tests can count, fail and tear any call.
class FileSystem {
 public:
  virtual ~FileSystem() = default;

  /// Refuses a directory.
  virtual std::unique_ptr<File> open(const std::string& path, OpenMode mode) = 0;
  virtual std::unique_ptr<File> standard_input() = 0;
  virtual std::unique_ptr<File> standard_output() = 0;

  /// A file without a name, which vanishes however the process ends.
  virtual std::unique_ptr<File> create_temporary(const std::string& directory) = 0;

  /// A file that takes the place of `path`, whole, at File::publish, and else vanishes. It keeps
  /// the protection of the file it replaces and follows symlinks. A device or FIFO is opened
  /// directly.
  virtual std::unique_ptr<File> create_output(const std::string& path) = 0;

  virtual bool exists(const std::string& path) = 0;
  /// These two guard against a slip of the user's. In doubt they say no, and they never fail.
  virtual bool is_pipe(const std::string& /*path*/) { return false; }
  /// Whether `output` is the very regular file that `input` is; "-" is standard input.
  virtual bool is_same_file(const std::string& /*input*/, const std::string& /*output*/) {
    return false;
  }
  virtual void remove(const std::string& path) = 0;

  /// Gives `to` the owner, mode, ACL and attributes of `from`, as far as it can. It never fails.
  /// The programs call `create_like` instead; this is part of the released interface.
  virtual void copy_permissions(const std::string& /*from*/, const std::string& /*to*/) {}

  /// A new file that is protected like `model` from the start.
  virtual std::unique_ptr<File> create_like(const std::string& path, const std::string& model) {
    auto file = open(path, OpenMode::kCreateNew);
    copy_permissions(model, path);
    return file;
  }

  /// Makes the creation or removal of `path` durable.
  virtual void sync_directory_of(const std::string& path) = 0;

  /// Opens `path` for reading; "-" is standard input.
  std::unique_ptr<File> open_input(const std::string& path) {
    return path == "-" ? standard_input() : open(path, OpenMode::kRead);
  }
};

/// The operating system's files.
FileSystem& posix_file_system();

}  // namespace common
