#pragma once

#include <sys/types.h>

#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/Files.hpp"

namespace test {

using Words = std::vector<std::string>;

struct Outcome {
  int status = 0;  ///< The exit status, or 128 + the signal.
  std::string out;
  std::string err;

  bool operator==(const Outcome&) const = default;
  /// The value of the line "NAME: VALUE" on standard error. Throws if there is none.
  std::uint64_t stat(const std::string& name) const;
};
std::ostream& operator<<(std::ostream& out, const Outcome& outcome);

/// A running program. Its PATH starts with the build directory, so the three programs go by
/// their bare names. It is killed after two minutes, or at the end of the scope.
class Process {
 public:
  /// `streams` become its standard input, output and error.
  struct Streams {
    int in, out, err;
  };
  Process(const Words& command, const Streams& streams, const std::string& directory = ".");
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void signal(int number) const;
  /// Returns the status, as in Outcome.
  int wait();

 private:
  pid_t pid_;
};

/// Runs a program to its end, with `input` on standard input.
Outcome run(const Words& command, std::string_view input = "", const std::string& directory = ".");

/// Runs a bash script in `directory`, with `pipefail` on. Where GNU and BSD tools differ, it has:
///   lines           the number of lines of standard input
///   numbers N       1 to N, also beyond a million
///   mode_of FILE    such as -rw-r-----
///   make_full FILE  after this, `>> FILE` fails with "File too large"
///   $tab            a tab, for `sed`
Outcome shell(const std::string& script, const TempDir& directory);

/// For a test that has to skip where a tool is missing.
bool has_program(const std::string& name);

/// `first`, then `second`.
Words operator+(Words first, const Words& second);

/// `text` cut at white space.
Words words_of(const std::string& text);

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace test
