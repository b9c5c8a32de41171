#include "common/io/StagingName.hpp"

#include <pthread.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <random>

namespace common {
namespace {

/// The names in use. A command has one or two; any beyond these go without the signal handler.
std::array<std::atomic<const char*>, 8> staged_paths;

void replace_staged_path(const char* from, const char* to) {
  for (auto& slot : staged_paths) {
    if (const char* expected = from; slot.compare_exchange_strong(expected, to)) return;
  }
}

void remove_staged_files(int signal) {
  for (const auto& slot : staged_paths) {
    if (const char* path = slot) ::unlink(path);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void catch_fatal_signals() {
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGXCPU, SIGUSR1, SIGUSR2}) {
    struct sigaction action {};
    if (::sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_DFL) {
      std::signal(signal, remove_staged_files);
    }
  }
}

}  // namespace

BlockedSignals::BlockedSignals() {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &previous_);
}

BlockedSignals::~BlockedSignals() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

StagingName::StagingName(const std::string& directory) {
  std::random_device random;
  path_ = directory + "/.disktrio-" + std::to_string(random()) + std::to_string(random());
  catch_fatal_signals();
  replace_staged_path(nullptr, path());
}

StagingName::~StagingName() {
  if (!is_kept_) ::unlink(path());
  replace_staged_path(path(), nullptr);
}

}  // namespace common
