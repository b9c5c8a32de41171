#pragma once

#include <string>

#include "tests/checker/engine/Text.hpp"

namespace checker {

/// At most the first `limit` bytes. Both throw common::IoError.
std::string read_text(const std::string& path, std::size_t limit = std::string::npos);
void write_text(const std::string& path, const std::string& text);

/// Not every shell expands the ~ in DIR=~/p3.
std::string with_home_expanded(std::string path);

/// A file of the build folder, as one would type it in the top folder.
std::string typed_build_path(const std::string& name);

/// A fresh folder, removed with its contents at the end of the scope.
class WorkFolder {
 public:
  WorkFolder();
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;
  ~WorkFolder();

  std::string operator/(const std::string& name) const { return path_ + '/' + name; }

 private:
  std::string path_;
};

struct Invocation {
  Words words;
  std::string folder;
  Words environment;  ///< NAME=VALUE, on top of our own.
  std::string out_file;
  std::string err_file;
};

/// Runs a command with nothing on standard input, and returns its status as `waitpid` gives it.
/// Throws common::IoError if it cannot be started.
int execute(const Invocation& command);

struct Interrupted {
  int signal;
};

/// From now on a signal such as Ctrl-C's makes `execute` throw Interrupted, so that the stack
/// unwinds and the work folder goes.
void unwind_on_signals();

}  // namespace checker
