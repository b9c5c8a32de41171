#pragma once

#include <sys/stat.h>

#include <memory>
#include <string>

#include "common/io/File.hpp"

// Files that have no name while they are written.

namespace common {

/// The directory that holds `path`.
std::string directory_of(const std::string& path);

/// Best effort: only root may give a file away, and some file systems have no modes.
void copy_permissions(const struct stat& from, int to);

/// Where a chain of symlinks ends, whether or not a file is there.
std::string follow_symlinks(const std::string& start);

/// See FileSystem::create_temporary.
std::unique_ptr<File> create_unnamed_file(const std::string& directory);

/// See FileSystem::create_output.
std::unique_ptr<File> create_pending_file(const std::string& path);

}  // namespace common
