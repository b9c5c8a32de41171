#include "common/system/Cgroups.hpp"

#include <algorithm>
#include <fstream>
#include <vector>

namespace common {
namespace {

/// The folders of this process's cgroup and its ancestors: a limit in any of them applies.
/// `controller` is a cgroup v1 controller, or "" for cgroup v2.
std::vector<std::string> cgroup_folders(const std::string& root, const std::string& controller) {
  const std::string mount = root + "/sys/fs/cgroup/" + controller;
  std::vector<std::string> folders = {mount};
  std::ifstream memberships(root + "/proc/self/cgroup");
  // Each line is like "3:cpu,cpuacct:/path".
  for (std::string id, names, path; std::getline(memberships, id, ':') &&
                                    std::getline(memberships, names, ':') &&
                                    std::getline(memberships, path);) {
    if (names.insert(0, 1, ',').append(",").find(',' + controller + ',') == std::string::npos)
      continue;
    for (; path.starts_with('/'); path.resize(path.rfind('/'))) folders.push_back(mount + path);
  }
  return folders;
}

}  // namespace

CgroupLimits read_cgroup_limits(const std::string& root) {
  CgroupLimits limits;
  // "max" and -1 both mean no limit.
  const auto limit_memory = [&](const std::string& file) {
    std::uint64_t bytes = 0;
    if (std::ifstream(file) >> bytes) limits.memory_bytes = std::min(limits.memory_bytes, bytes);
  };
  const auto limit_cores = [&](std::istream& quotas, std::istream& periods) {
    std::int64_t quota = 0;
    std::int64_t period = 0;
    if (!(quotas >> quota && periods >> period && quota > 0 && period > 0)) return;
    limits.cores = std::min(limits.cores, static_cast<std::uint64_t>((quota - 1) / period + 1));
  };
  for (const std::string& folder : cgroup_folders(root, "")) {
    limit_memory(folder + "/memory.max");
    limit_memory(folder + "/memory.high");
    std::ifstream both(folder + "/cpu.max");
    limit_cores(both, both);
  }
  for (const std::string& folder : cgroup_folders(root, "memory")) {
    limit_memory(folder + "/memory.limit_in_bytes");
  }
  for (const std::string& folder : cgroup_folders(root, "cpu")) {
    std::ifstream quota(folder + "/cpu.cfs_quota_us");
    std::ifstream period(folder + "/cpu.cfs_period_us");
    limit_cores(quota, period);
  }
  return limits;
}

}  // namespace common
