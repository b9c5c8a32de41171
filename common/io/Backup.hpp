#pragma once

#include <string>

#include "common/io/FileSystem.hpp"

namespace common {

/// Copies `file`, which is at `path`, durably and with its protection. Returns the copy's name:
/// `path` and ".bak", and as many "~" as it takes to replace nothing.
std::string save_backup(FileSystem& files, File& file, const std::string& path);

}  // namespace common
