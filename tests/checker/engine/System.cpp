#include "tests/checker/engine/System.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace checker {
namespace {

volatile std::sig_atomic_t caught_signal = 0;

bool redirect(int stream, const std::string& path, int flags) {
  const int file = ::open(path.c_str(), flags | O_CLOEXEC, 0600);
  return file >= 0 && ::dup2(file, stream) >= 0;
}

[[noreturn]] void become(Command command) {
  std::vector<char*> arguments;
  for (std::string& word : command.words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  for (std::string& setting : command.environment) ::putenv(setting.data());
  // The harness's limits rely on these, and whoever started us may have ignored them.
  for (const int signal : {SIGPROF, SIGALRM, SIGXFSZ}) std::signal(signal, SIG_DFL);

  constexpr int kWriting = O_WRONLY | O_CREAT | O_TRUNC;
  if (redirect(0, "/dev/null", O_RDONLY) && redirect(1, command.out_file, kWriting) &&
      redirect(2, command.err_file, kWriting) && ::chdir(command.folder.c_str()) == 0) {
    ::execvp(arguments[0], arguments.data());
  }
  std::perror(arguments[0]);
  std::_Exit(kCouldNotStart);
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
  std::ofstream file(path, std::ios::binary);
  if (!(file << text << std::flush)) throw common::IoError("write", path, errno);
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

int execute(const Command& command) {
  const pid_t child = ::fork();
  if (child < 0) throw common::IoError("start", command.words[0], errno);
  if (child == 0) become(command);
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
