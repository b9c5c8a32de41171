#include "tests/checker/engine/System.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "Toolchain.hpp"

extern char** environ;  // macOS declares it nowhere.

namespace checker {
namespace {

volatile std::sig_atomic_t caught_signal = 0;

std::vector<char*> pointers_to(Words& words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

/// Makes way for a new file. To empty the old one instead would make ext4 write each version to
/// the disk, which takes longer than a run.
void remove_old(const std::string& path) { ::unlink(path.c_str()); }

pid_t start(Invocation command) {
  const Words settings = command.environment;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view inherited = *entry;
    const auto overrides = [&](const std::string& setting) {
      return inherited.starts_with(setting.substr(0, setting.find('=') + 1));
    };
    if (std::none_of(settings.begin(), settings.end(), overrides)) {
      command.environment.emplace_back(inherited);
    }
  }

  remove_old(command.out_file);
  remove_old(command.err_file);
  constexpr int kWriting = O_WRONLY | O_CREAT | O_EXCL;
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
  ::posix_spawn_file_actions_addopen(&actions, 1, command.out_file.c_str(), kWriting, 0600);
  ::posix_spawn_file_actions_addopen(&actions, 2, command.err_file.c_str(), kWriting, 0600);
  ::posix_spawn_file_actions_addchdir_np(&actions, command.folder.c_str());
  pid_t child = 0;
  const int error =
      ::posix_spawnp(&child, command.words[0].c_str(), &actions, nullptr,
                     pointers_to(command.words).data(), pointers_to(command.environment).data());
  ::posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw common::IoError("run", command.words[0], error);
  return child;
}

}  // namespace

std::string read_text(const std::string& path, std::size_t limit) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw common::IoError("read", path, errno);
  std::string text(std::min<std::size_t>(std::filesystem::file_size(path), limit), '\0');
  file.read(text.data(), static_cast<std::streamsize>(text.size()));
  return text;
}

void write_text(const std::string& path, const std::string& text) {
  remove_old(path);
  std::ofstream file(path, std::ios::binary);
  if (!(file << text << std::flush)) throw common::IoError("write", path, errno);
}

std::string with_home_expanded(std::string path) {
  const char* home = std::getenv("HOME");
  if (path.starts_with("~/") && home != nullptr) path.replace(0, 1, home);
  return path;
}

std::string typed_build_path(const std::string& name) {
  std::string typed;
  for (const char c : concat(kProgramFolder, "/", name)) {
    if (contains(" !\"#$&'()*;<>?[\\]`{|}", {&c, 1})) typed += '\\';
    typed += c;
  }
  return typed;
}

WorkFolder::WorkFolder() {
  const char* root = std::getenv("TMPDIR");
  const auto parent = std::filesystem::absolute(root != nullptr && *root != '\0' ? root : "/tmp");
  path_ = parent / "check-XXXXXX";
  if (::mkdtemp(path_.data()) == nullptr) throw common::IoError("make a folder in", parent, errno);
}

WorkFolder::~WorkFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

int execute(const Invocation& command) {
  const pid_t child = start(command);
  int status = 0;
  do {
    if (caught_signal != 0) ::kill(child, SIGTERM);
  } while (::waitpid(child, &status, 0) < 0 && errno == EINTR);
  if (caught_signal != 0) throw Interrupted{caught_signal};
  return status;
}

void unwind_on_signals() {
  struct sigaction action {};
  action.sa_handler = [](int signal) { caught_signal = signal; };
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) ::sigaction(signal, &action, nullptr);
}

}  // namespace checker
