#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "tests/support/Process.hpp"

namespace test {

/// A program on a pseudo-terminal.
class Terminal {
 public:
  explicit Terminal(const Words& command);
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  void type(std::string_view keys) const;

  /// Waits for `text` to appear after what was last waited for. Returns false if the program
  /// ends or ten seconds pass first.
  bool shows(std::string_view text);

  /// Waits for the program to end, and returns its status.
  int wait() { return process_->wait(); }

 private:
  int master_;
  std::optional<Process> process_;
  std::string unread_;
};

}  // namespace test
