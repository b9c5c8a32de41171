#include "common/system/Resources.hpp"

#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <thread>
#include <vector>

namespace common {
namespace {

/// The folders of this process's cgroup and its ancestors: a limit in any of them applies.
/// `controller` is a cgroup v1 controller, or "" for cgroup v2.
std::vector<std::string> cgroup_folders(const std::string& controller) {
  const std::string root = "/sys/fs/cgroup/" + controller;
  const std::string marker = ':' + controller + ':';
  std::vector<std::string> folders = {root};
  std::ifstream memberships("/proc/self/cgroup");
  for (std::string line; std::getline(memberships, line);) {
    const std::size_t at = line.find(marker);
    if (at == std::string::npos) continue;
    for (std::string path = line.substr(at + marker.size()); path.starts_with('/');
         path.resize(path.rfind('/'))) {
      folders.push_back(root + path);
    }
  }
  return folders;
}

}  // namespace

std::uint64_t usable_memory_bytes() {
  auto bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) *
               static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
  for (const auto& [controller, file] :
       {std::pair{"", "/memory.max"}, std::pair{"memory", "/memory.limit_in_bytes"}}) {
    for (const std::string& folder : cgroup_folders(controller)) {
      std::uint64_t limit = 0;
      if (std::ifstream(folder + file) >> limit) bytes = std::min(bytes, limit);
    }
  }
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
  }
  return bytes;
}

std::uint64_t default_memory_budget() {
  return std::min(usable_memory_bytes() / 4, std::uint64_t{2} << 30);
}

unsigned usable_cores() {
  unsigned cores = std::thread::hardware_concurrency();
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    cores = static_cast<unsigned>(CPU_COUNT(&allowed));
  }
#endif
  for (const std::string& folder : cgroup_folders("")) {
    unsigned quota = 0;
    unsigned period = 0;
    if (std::ifstream(folder + "/cpu.max") >> quota >> period && period > 0) {
      cores = std::min(cores, (quota + period - 1) / period);
    }
  }
  return std::max(cores, 1U);
}

std::string default_temporary_directory() {
  const char* directory = std::getenv("TMPDIR");
  return directory != nullptr && *directory != '\0' ? directory : "/tmp";
}

bool can_open_files(std::size_t count) {
  const long limit = sysconf(_SC_OPEN_MAX);
  for (int descriptor = 0; count > 0 && descriptor < limit; ++descriptor) {
    if (fcntl(descriptor, F_GETFD) == -1) --count;
  }
  return count == 0;
}

std::uint64_t peak_rss_bytes() {
  // On Linux, getrusage also counts what the parent had resident when it forked.
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    std::uint64_t kib = 0;
    if (word == "VmHWM:" && status >> kib) return kib * 1024;
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<std::uint64_t>(usage.ru_maxrss);
#else
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
#endif
}

}  // namespace common
