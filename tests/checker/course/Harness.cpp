// The checker passes the settings of a run in the environment:
//
//   CHECK_CONSTANTS      the values of the constants, with commas between
//   CHECK_MILLISECONDS   the processor time that the run may take
//   CHECK_FILL           the byte that fresh memory holds
//   CHECK_INPUT          the file of tokens, one to a line
//   CHECK_LOG            the file for the log

#include "Harness.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <new>

#include "Varied.hpp"

namespace harness {

unsigned int unsigned_constants[kMaxConstants];
int int_constants[kMaxConstants];

namespace {

constexpr rlim_t kMaxMemoryBytes = 1 << 30;
constexpr rlim_t kMaxPrintedBytes = 16 << 20;
/// A program that waits uses no processor time, so it is stopped after this many times as long.
constexpr int kWaitingFactor = 10;

std::FILE* input_file = nullptr;
int log_file = -1;
int fill_byte = 0;

const char* setting(const char* name) {
  const char* value = std::getenv(name);
  if (value == nullptr) std::_Exit(2);
  return value;
}

void limit(int resource, rlim_t amount) {
  const rlimit bounds{amount, amount};
  ::setrlimit(resource, &bounds);
}

void log_uncaught_exception() {
  try {
    if (std::current_exception()) throw;
  } catch (const std::exception& error) {
    fail(error.what());
  } catch (...) {
    fail("it threw something that nothing caught");
  }
  std::abort();
}

/// Runs before the student's global variables are made.
__attribute__((constructor(101))) void start() {
  const char* values = setting("CHECK_CONSTANTS");
  for (int i = 0; i < kMaxConstants && *values != '\0'; ++i) {
    char* end = nullptr;
    int_constants[i] = static_cast<int>(std::strtol(values, &end, 10));
    unsigned_constants[i] = static_cast<unsigned int>(int_constants[i]);
    values = *end == ',' ? end + 1 : end;
  }
  fill_byte = std::atoi(setting("CHECK_FILL"));
  input_file = std::fopen(setting("CHECK_INPUT"), "r");
  log_file = ::open(setting("CHECK_LOG"), O_WRONLY | O_APPEND);
  std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);
  std::set_terminate(log_uncaught_exception);

  // The limits work by these signals, which whoever started us may have ignored.
  for (const int signal : {SIGPROF, SIGALRM, SIGXFSZ}) std::signal(signal, SIG_DFL);
  limit(RLIMIT_CORE, 0);
  limit(RLIMIT_FSIZE, kMaxPrintedBytes);
  limit(RLIMIT_AS, kMaxMemoryBytes);
  const int milliseconds = std::atoi(setting("CHECK_MILLISECONDS"));
  const itimerval timer{{}, {milliseconds / 1000, milliseconds % 1000 * 1000}};
  ::setitimer(ITIMER_PROF, &timer, nullptr);
  ::alarm(static_cast<unsigned>((kWaitingFactor * milliseconds + 999) / 1000));
}

/// Takes no memory, since there may be none left.
[[noreturn]] void end_with(const char* line) {
  std::fflush(nullptr);
  std::_Exit(::write(log_file, line, std::strlen(line)) < 0 ? 2 : 0);
}

}  // namespace

bool next_token(std::string& token) {
  token.clear();
  for (int c = 0; (c = std::getc(input_file)) != EOF; token += static_cast<char>(c)) {
    if (c == '\n') return true;
  }
  return false;
}

void enter(const char* stage) {
  static const char* current = "";
  if (std::strcmp(stage, current) != 0) log("stage", current = stage);
}

void log(const std::string& kind, const std::string& text) {
  const std::string line = kind + ' ' + text.substr(0, text.find('\n')) + '\n';
  if (::write(log_file, line.data(), line.size()) < 0) std::_Exit(2);
}

void fail(const std::string& error) {
  log("error", error);
  end_with("end error\n");
}

void finish() { end_with("end input\n"); }

}  // namespace harness

// Fresh memory is filled, so that a member that was never set has the same value on every run.
void* operator new(std::size_t bytes) {
  // Not every system enforces RLIMIT_AS.
  void* memory = bytes < harness::kMaxMemoryBytes / 4 ? std::malloc(bytes + 1) : nullptr;
  if (memory == nullptr) harness::end_with("end memory\n");
  return std::memset(memory, harness::fill_byte, bytes);
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*bytes*/) noexcept { std::free(memory); }
