#include "tests/checker/engine/Program.hpp"

#include <sys/wait.h>

#include <csignal>

namespace checker {
namespace {

/// Far more than any right output.
constexpr std::size_t kMaxKeptBytes = 1 << 20;

/// The text of the last line of that kind in the log.
std::string last_logged(const Execution& run, const std::string& kind) {
  std::string text;
  for (const std::string& line : run.log) {
    if (line.starts_with(kind + ' ')) text = line.substr(kind.size() + 1);
  }
  return text;
}

std::string describe_crash(int signal) {
  switch (signal) {
    case SIGSEGV:
      return "(SIGSEGV): look for a bad pointer or endless recursion";
    case SIGBUS:
      return "(SIGBUS): look for a bad pointer or endless recursion";
    case SIGABRT:
      return "(SIGABRT): look for an index out of range, a failed assert or a double delete";
    case SIGFPE:
      return "(SIGFPE): look for a / or % by zero";
    case SIGILL:
    case SIGTRAP:
      return "(a trap): look for a function that ends without returning its value";
    default:
      return concat("(signal ", signal, ")");
  }
}

/// Fills in how the run ended.
void explain_ending(Execution& run, int status) {
  const std::string end = last_logged(run, "end");
  if (end == "input") return;
  const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  const bool hangs = signal == SIGPROF || signal == SIGALRM || signal == SIGXFSZ;
  run.is_endless = hangs || end == "memory";
  run.may_be_bad_index =
      end == "error" || signal == SIGSEGV || signal == SIGBUS || signal == SIGABRT;

  run.breakdown = last_logged(run, "stage");
  if (run.breakdown.empty()) run.breakdown = "code outside any function";
  if (end == "error") {
    run.breakdown += " stopped with an error: " + common::printable(last_logged(run, "error"));
  } else if (end == "memory") {
    run.breakdown += " ran out of memory: look for a loop that never ends, or a size gone wrong";
  } else if (hangs) {
    run.breakdown += " hangs: look for a loop that never ends";
  } else if (signal != 0) {
    run.breakdown += " crashed " + describe_crash(signal);
  } else {
    run.breakdown += concat(" ended the program, with exit status ", WEXITSTATUS(status));
  }
}

}  // namespace

Execution Program::run(const TestInput& input, const Conditions& conditions) {
  const std::string program = compiler_.program_for(input.constants);
  std::string lines;
  for (const std::string& token : input.tokens) lines += token + '\n';
  write_text(work_ / ".input", lines);
  write_text(work_ / ".log", "");
  const int status =
      execute({.words = {program},
               .folder = work_ / ".",
               .environment = {"CHECK_CONSTANTS=" + joined(input.constants, ","),
                               concat("CHECK_MILLISECONDS=", conditions.milliseconds),
                               concat("CHECK_FILL=", conditions.fill_byte), "CHECK_INPUT=.input",
                               "CHECK_LOG=.log"},
               .out_file = work_ / ".out",
               .err_file = work_ / ".err"});
  Execution run{.out = read_text(work_ / ".out", kMaxKeptBytes),
                .err = read_text(work_ / ".err", kMaxKeptBytes),
                .log = split(read_text(work_ / ".log"))};
  explain_ending(run, status);
  return run;
}

}  // namespace checker
