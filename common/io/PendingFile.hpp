#pragma once

#include <memory>
#include <string>

#include "common/io/File.hpp"

// Files that do not have their name until they are fit to be seen.

namespace common {

/// How a file waits for its name. kNamed is the way of systems without O_TMPFILE, which kUnnamed
/// falls back on.
enum class Staging { kUnnamed, kNamed };

/// See FileSystem::create_temporary.
std::unique_ptr<File> create_unnamed_file(const std::string& directory);

/// See FileSystem::create_like.
std::unique_ptr<File> create_protected_file(const std::string& path, const std::string& model);

/// See FileSystem::create_output.
std::unique_ptr<File> create_pending_file(const std::string& path,
                                          Staging staging = Staging::kUnnamed);

}  // namespace common
