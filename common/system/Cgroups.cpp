#include "common/system/Cgroups.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>
#include <vector>

namespace common {
namespace {

/// The folders of a cgroup and its ancestors: a limit in any of them applies. `memberships` has the
/// lines of /proc/self/cgroup, and `controller` is a cgroup v1 controller, or "" for cgroup v2.
std::vector<std::string> cgroup_folders(const std::string& root, const std::string& memberships,
                                        const std::string& controller) {
  const std::string mount = root + "/sys/fs/cgroup/" + controller;
  std::vector<std::string> folders = {mount};
  std::istringstream lines(memberships);
  // Each line is like "3:cpu,cpuacct:/path".
  for (std::string id, names, path; std::getline(lines, id, ':') &&
                                    std::getline(lines, names, ':') && std::getline(lines, path);) {
    if (names.insert(0, 1, ',').append(",").find(',' + controller + ',') == std::string::npos)
      continue;
    for (; path.size() > 1 && path.starts_with('/'); path.resize(path.rfind('/')))
      folders.push_back(mount + path);
  }
  return folders;
}

}  // namespace

CgroupLimits read_cgroup_limits(const std::string& root) {
  std::string memberships;
  std::getline(std::ifstream(root + "/proc/self/cgroup"), memberships, '\0');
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
  for (const std::string& folder : cgroup_folders(root, memberships, "")) {
    limit_memory(folder + "/memory.max");
    limit_memory(folder + "/memory.high");
    std::ifstream both(folder + "/cpu.max");
    limit_cores(both, both);
  }
  for (const std::string& folder : cgroup_folders(root, memberships, "memory")) {
    limit_memory(folder + "/memory.limit_in_bytes");
  }
  for (const std::string& folder : cgroup_folders(root, memberships, "cpu")) {
    std::ifstream quota(folder + "/cpu.cfs_quota_us");
    std::ifstream period(folder + "/cpu.cfs_period_us");
    limit_cores(quota, period);
  }
  return limits;
}

}  // namespace common
