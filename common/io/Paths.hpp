#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "common/io/FileSystem.hpp"

namespace common {

/// The directory that holds `path`.
std::string directory_of(const std::string& path);

/// Whether `path` ends in `extension`, such as ".gz", ignoring case.
bool has_extension(std::string_view path, std::string_view extension);

/// Where a chain of symlinks ends, whether or not a file is there.
std::string follow_symlinks(const std::string& start);

/// The descriptor of this process that `start` stands for, as /dev/stdout and /dev/fd/3 do.
std::optional<int> descriptor_named_by(const std::string& start);

/// Whether two outputs, which need not exist yet, would be one file. "-" is standard output.
bool is_same_output(FileSystem& files, const std::string& a, const std::string& b);

}  // namespace common
