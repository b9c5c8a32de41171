#include "tests/support/Process.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <iterator>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace test {

std::uint64_t Outcome::stat(const std::string& name) const {
  for (const std::string& line : split(err)) {
    if (line.starts_with(name + ": ")) return std::stoull(line.substr(name.size() + 2));
  }
  throw std::runtime_error("no statistic " + name + " in: " + err);
}

std::ostream& operator<<(std::ostream& out, const Outcome& outcome) {
  return out << "status " << outcome.status << "\nout: " << outcome.out.substr(0, 2000)
             << "\nerr: " << outcome.err.substr(0, 2000);
}

Process::Process(const Words& command, const Streams& streams, const std::string& directory) {
  const char* inherited = std::getenv("PATH");
  // A build for another processor has scripts in emulated/ that start its programs.
  const std::string path = build_path("emulated") + ':' + build_path("") + ':' +
                           (inherited ? inherited : "/usr/bin:/bin");
  std::vector<char*> argv;
  for (const std::string& word : command) argv.push_back(const_cast<char*>(word.c_str()));
  argv.push_back(nullptr);

  pid_ = fork();
  if (pid_ < 0) throw std::runtime_error("cannot fork");
  if (pid_ > 0) return;
  setsid();
  if (isatty(streams.in)) ioctl(streams.in, TIOCSCTTY, 0);
  dup2(streams.in, STDIN_FILENO);
  dup2(streams.out, STDOUT_FILENO);
  dup2(streams.err, STDERR_FILENO);
  for (const int number : {SIGINT, SIGHUP, SIGPIPE}) std::signal(number, SIG_DFL);
  setenv("PATH", path.c_str(), 1);
  setenv("LC_ALL", "C", 1);
  setenv("TERM", "xterm", 1);
  alarm(120);
  if (chdir(directory.c_str()) == 0) execvp(argv[0], argv.data());
  _exit(127);
}

Process::~Process() {
  if (pid_ == 0) return;
  signal(SIGKILL);
  wait();
}

void Process::signal(int number) const {
  if (pid_ > 0) kill(pid_, number);
}

int Process::wait() {
  int status = 0;
  const pid_t pid = std::exchange(pid_, 0);
  waitpid(pid, &status, 0);
  kill(-pid, SIGKILL);  // Whatever it left running.
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

Outcome run(const Words& command, std::string_view input, const std::string& directory) {
  const TempDir files;
  const auto open_file = [&](const std::string& name, std::string_view contents) {
    return open(files.write(name, contents).c_str(), O_RDWR | O_CLOEXEC);
  };
  const Process::Streams streams{open_file("in", input), open_file("out", ""),
                                 open_file("err", "")};
  const int status = Process(command, streams, directory).wait();
  for (const int descriptor : {streams.in, streams.out, streams.err}) close(descriptor);
  return {status, files.read("out"), files.read("err")};
}

Outcome shell(const std::string& script, const TempDir& directory) {
  const std::string prelude = R"sh(
    lines() { wc -l | tr -d ' '; }
    numbers() { awk -v n="$1" 'BEGIN { for (i = 1; i <= n; ++i) printf "%d\n", i }'; }
    mode_of() { ls -ld "$1" | cut -c1-10; }
    make_full() { dd if=/dev/null of="$1" bs=1048576 seek=1024 2>/dev/null; ulimit -f 1048576; }
    tab=$'\t'
  )sh";
  return run({"bash", "-o", "pipefail", "-c", prelude + script}, "", directory.path());
}

bool has_program(const std::string& name) {
  return run({"bash", "-c", "command -v " + name}).status == 0;
}

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Words words_of(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

}  // namespace test
