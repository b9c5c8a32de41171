#pragma once

#include <cstdint>
#include <limits>
#include <string>

namespace common {

/// What Linux's control groups, of version 1 or 2, allow this process.
struct CgroupLimits {
  std::uint64_t memory_bytes = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t cores = std::numeric_limits<std::uint64_t>::max();
};

/// `root` stands before /proc and /sys.
CgroupLimits read_cgroup_limits(const std::string& root = "");

}  // namespace common
