#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace common {

/// The directory that holds `path`.
std::string directory_of(const std::string& path);

/// Whether `path` ends in `extension`, such as ".gz", ignoring case.
bool has_extension(std::string_view path, std::string_view extension);

/// Where a chain of symlinks ends, whether or not a file is there.
std::string follow_symlinks(const std::string& start);

/// The descriptor of this process that `start` stands for, as /dev/stdout and /dev/fd/3 do.
std::optional<int> descriptor_named_by(const std::string& start);

}  // namespace common
