#include "common/system/Resources.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <thread>

#include "common/system/Cgroups.hpp"

#ifdef __linux__
#include <malloc.h>
#include <sys/vfs.h>
#endif

namespace common {
namespace {

constexpr std::uint64_t kNoLimit = std::numeric_limits<std::uint64_t>::max();

const CgroupLimits& cgroup_limits() {
  static const CgroupLimits limits = read_cgroup_limits();
  return limits;
}

/// `ulimit -v` and `-d` count memory that is only set aside, too.
std::uint64_t address_space_bytes() {
  std::uint64_t bytes = kNoLimit;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
    }
  }
  return bytes;
}

const char* requested_temporary_directory() {
  const char* directory = std::getenv("TMPDIR");
  return directory != nullptr && *directory != '\0' ? directory : nullptr;
}

bool lies_in_memory([[maybe_unused]] const char* directory) {
#ifdef __linux__
  // From statfs(2). The kernel's headers, which name them, do not come with musl.
  constexpr std::uint32_t kTmpfs = 0x01021994;
  constexpr std::uint32_t kRamfs = 0x858458f6;
  struct statfs status {};
  if (statfs(directory, &status) != 0) return false;
  const auto type = static_cast<std::uint32_t>(status.f_type);
  return type == kTmpfs || type == kRamfs;
#else
  return false;
#endif
}

}  // namespace

std::uint64_t usable_memory_bytes() {
  const auto physical = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) *
                        static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
  return std::min({physical, cgroup_limits().memory_bytes, address_space_bytes()});
}

std::uint64_t default_memory_budget() {
  return std::min(usable_memory_bytes() / 4, std::uint64_t{2} << 30);
}

std::uint64_t largest_memory_budget() {
  return std::min(usable_memory_bytes(), address_space_bytes() / 3);
}

void spare_address_space() {
#ifdef __GLIBC__
  if (address_space_bytes() == kNoLimit) return;
  // Each thread would set aside 64 MiB for a heap of its own, and 8 MiB for its stack.
  mallopt(M_ARENA_MAX, 1);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, 512 << 10);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
#endif
}

unsigned usable_cores() {
  std::uint64_t cores = 0;
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
    cores = static_cast<unsigned>(CPU_COUNT(&allowed));
  }
#endif
  if (cores == 0) cores = std::thread::hardware_concurrency();
  return std::max(static_cast<unsigned>(std::min(cores, cgroup_limits().cores)), 1U);
}

std::string default_temporary_directory() {
  if (const char* requested = requested_temporary_directory()) return requested;
  const bool is_better =
      lies_in_memory("/tmp") && !lies_in_memory("/var/tmp") && access("/var/tmp", W_OK | X_OK) == 0;
  return is_better ? "/var/tmp" : "/tmp";
}

bool spills_to_memory_unasked(const std::string& directory) {
  return requested_temporary_directory() == nullptr && directory == "/tmp" &&
         lies_in_memory("/tmp");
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
