#pragma once

#include <cstdint>
#include <string>

// What the machine allows this process.

namespace common {

/// The least of physical memory, the cgroup's limit and the address-space limit.
std::uint64_t usable_memory_bytes();

/// The default for `-S` and `--cache`: a quarter of the usable memory, at most 2 GiB.
std::uint64_t default_memory_budget();

/// The cores that the process may run on, within the cgroup's CPU quota.
unsigned usable_cores();

/// `$TMPDIR`, or else the system's directory for temporary files.
std::string default_temporary_directory();

/// Whether `count` more files can be open at once.
bool can_open_files(std::size_t count);

std::uint64_t peak_rss_bytes();

}  // namespace common
