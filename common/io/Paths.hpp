#pragma once

#include <optional>
#include <string>

namespace common {

/// The directory that holds `path`.
std::string directory_of(const std::string& path);

/// Where a chain of symlinks ends, whether or not a file is there.
std::string follow_symlinks(const std::string& start);

/// The descriptor of this process that `start` stands for, as /dev/stdout and /dev/fd/3 do.
std::optional<int> descriptor_named_by(const std::string& start);

}  // namespace common
