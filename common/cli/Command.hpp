#pragma once

#include <cstdint>
#include <iosfwd>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/io/Workspace.hpp"
#include "common/storage/FileKind.hpp"
#include "common/text/TextDecoder.hpp"

namespace common {

/// All that a command touches outside itself. Tests pass their own.
struct Context {
  FileSystem& files;
  std::ostream& err;
  bool err_is_terminal = false;

  /// Print one line on standard error, its controls escaped. Any thread may call them.
  void note(const std::string& message) const;
  void error(std::string_view message) const;
  /// A note that only a person needs, and so is shown only on a terminal.
  void hint(const std::string& message) const;
  /// Tells a person who may not expect it that the command waits for what they type.
  void hint_if_input_is_typed() const;
  /// One line of `--stats`.
  void stat(std::string_view name, std::uint64_t value) const;
  void stat(std::string_view name, const std::string& value) const;

  /// What the machine allows a command that no option has told otherwise.
  Workspace default_workspace() const;
  /// FileSystem::create_output, with its notes going to `note`. Every output is made here. Throws
  /// UsageError if `path` holds stored data (see FileKind) of another kind than will be `written`.
  std::unique_ptr<File> create_output(const std::string& path,
                                      FileKind written = FileKind::kOther) const;

  /// Text options whose notes go to `note`.
  TextOptions text_options() const;
};

using Arguments = std::span<const std::string>;

/// The exit status after an error, for commands whose 1 means the answer "no".
inline constexpr int kToolErrorStatus = 2;

struct Command {
  std::string_view name;
  std::string_view summary;  ///< One line for the help of the command above it.
  int (*run)(const Context&, Arguments);
  int error_status = 1;
};

/// Thrown to end a command early with `text` on standard output and status 0.
struct HelpRequest {
  std::string text;
};

/// What `--version` prints.
std::string version_text();

/// Runs `command`. This is the one place where exceptions become a message and an exit status.
int run_command(const Command& command, const Context& context, Arguments arguments);

/// Runs the one of `verbs` that the first argument names, or gives the help of the whole group.
/// `path` is how the user got here, such as "GHJ paged".
struct CommandGroup {
  std::string_view path;
  std::string_view about;
  std::string_view example;
  std::span<const Command> verbs;
};
int run_group(const CommandGroup& group, const Context& context, Arguments arguments);

/// A help text for the columns from `indent` to 80. If a line is too long, all are broken anew.
std::string fit_to_screen(std::string_view text, std::size_t indent = 0);

/// The "Commands:" part of a help text.
std::string list_commands(std::span<const Command> commands);

/// A course program gets the subcommands, so that its help can list them.
using CourseProgram = int (*)(const Context&, Arguments, std::span<const Command> subcommands);

/// The body of `main`: runs the subcommand that the first argument names, or else `course`.
int run_main(int argc, char** argv, CourseProgram course, std::span<const Command> subcommands);

}  // namespace common
