#pragma once

#include <cstdint>
#include <string>

// What the machine allows this process.

namespace common {

/// The least of physical memory, the cgroup's limit and the address-space limit.
std::uint64_t usable_memory_bytes();

/// The default for `-S` and `--cache`: a quarter of the usable memory, at most 2 GiB.
std::uint64_t default_memory_budget();

/// The most that `-S` is taken for. It leaves room under a limit on the address space.
std::uint64_t largest_memory_budget();

/// Under a limit on the address space, makes threads take little of it. Call it before any starts.
void spare_address_space();

/// The cores that the process may run on, within the cgroup's CPU quota.
unsigned usable_cores();

/// `$TMPDIR`, or else /tmp, or /var/tmp if only that is on a disk.
std::string default_temporary_directory();

/// Whether `directory` is that default, for want of a better, and keeps its files in memory.
bool spills_to_memory_unasked(const std::string& directory);

/// Whether `count` more files can be open at once.
bool can_open_files(std::size_t count);

std::uint64_t peak_rss_bytes();

}  // namespace common
