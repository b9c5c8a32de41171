#pragma once

#include <cstdint>
#include <exception>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>

namespace common {

/// A failure that the user can act on. `what()` is one line that names the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The command line is wrong.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// The data that the user supplied is wrong, or passes a limit.
class InputError : public Error {
 public:
  using Error::Error;
  InputError(const std::string& file, std::uint64_t line, const std::string& cause)
      : Error(file + ": line " + std::to_string(line) + ": " + cause) {}
};

/// The operating system refused a call.
class IoError : public Error {
 public:
  using Error::Error;
  /// Reads "cannot ACTION FILE: REASON".
  IoError(const std::string& action, const std::string& file, int error_number)
      : Error("cannot " + action + " " + file + ": " +
              std::generic_category().message(error_number)),
        error_number_(error_number) {}

  /// The `errno` value, or 0 if there was none.
  int error_number() const { return error_number_; }

 private:
  int error_number_ = 0;
};

/// A stored file is damaged, truncated or of another format.
class CorruptionError : public Error {
 public:
  using Error::Error;
};

/// Nobody reads the output pipe any more. Ends the program quietly.
class ClosedPipe : public std::exception {};

/// `text` with `\xHH` for each byte that a terminal would obey instead of showing: the C0 controls
/// but the tab, DEL, and the C1 controls, whether as UTF-8 or as stray bytes.
std::string escape_controls(std::string_view text);

/// A value made fit for a one-line message: controls and tabs escaped, and cut if it is long.
std::string printable(std::string_view text);

/// `printable(text)` in single quotes.
inline std::string quote(std::string_view text) { return "'" + printable(text).append("'"); }

}  // namespace common
