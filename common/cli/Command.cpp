#include "common/cli/Command.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <iostream>
#include <mutex>
#include <new>

#include "common/Error.hpp"
#include "common/system/Resources.hpp"

namespace common {
namespace {

void print_line(const Context& context, const std::string& line) {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  // On a terminal the line may hold a progress report, which has to be erased first.
  context.err << (context.err_is_terminal ? "\r\033[K" : "") + escape_controls(line) + '\n'
              << std::flush;
}

template <typename Body>
int report_errors(const Context& context, int error_status, Body body) {
  try {
    try {
      return body();
    } catch (const HelpRequest& help) {
      context.files.standard_output()->write(help.text);
      return 0;
    }
  } catch (const ClosedPipe&) {
    return 0;
  } catch (const std::bad_alloc&) {
    context.error("out of memory");
  } catch (const std::exception& error) {
    context.error(error.what());
  }
  return error_status;
}

const Command* find_command(std::span<const Command> commands, Arguments arguments) {
  for (const Command& command : commands) {
    if (!arguments.empty() && command.name == arguments[0]) return &command;
  }
  return nullptr;
}

/// `help` is `--help`, and `help index get` is `index get --help`, unless `help` is a file to join.
bool asks_for_help(Arguments words, std::span<const Command> subcommands) {
  if (words.empty() || words[0] != "help") return false;
  return words.size() == 1 ||
         (find_command(subcommands, words.subspan(1)) != nullptr && ::access("help", F_OK) != 0);
}

/// If a standard stream is closed, the next file opened would take its number and its traffic.
/// Opening /dev/null there, the wrong way round, makes any use of the stream an error.
void occupy_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(descriptor, F_GETFD) == -1) {
      ::open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
  }
}

}  // namespace

void Context::note(const std::string& message) const { print_line(*this, "Note: " + message); }

void Context::hint(const std::string& message) const {
  if (err_is_terminal) note(message);
}

void Context::hint_if_input_is_typed() const {
  if (files.standard_input()->is_terminal())
    hint("reading lines from the terminal; Ctrl-D ends them");
}

void Context::error(std::string_view message) const {
  print_line(*this, "Error: " + std::string(message));
}

void Context::stat(std::string_view name, std::uint64_t value) const {
  stat(name, std::to_string(value));
}

void Context::stat(std::string_view name, const std::string& value) const {
  print_line(*this, std::string(name) + ": " + value);
}

Workspace Context::default_workspace() const {
  const auto on_spill = [context = *this](const std::string& directory) {
    static std::atomic<bool> has_warned = false;
    if (!spills_to_memory_unasked(directory) || has_warned.exchange(true)) return;
    context.note(directory + " keeps temporary files in memory; -T DIR puts them on a disk");
  };
  return {.files = files,
          .budget_bytes = default_memory_budget(),
          .threads = usable_cores(),
          .temporary_directory = default_temporary_directory(),
          .on_spill = on_spill};
}

std::unique_ptr<File> Context::create_output(const std::string& path, FileKind written) const {
  const auto check = [&files = files, path, written] {
    const FileKind kind = kind_of_file(files, path);
    if (kind == FileKind::kOther || kind == written) return;
    throw UsageError(
        path + " is " + std::string(name_of(kind)) +
        ", and overwriting it in place would destroy it; name another file, or remove it first");
  };
  check();
  auto file = files.create_output(path);
  file->check_before_replacing(check);
  file->send_notes_to(text_options().note);
  return file;
}

TextOptions Context::text_options() const {
  return {.note = [context = *this](const std::string& message) { context.note(message); }};
}

std::string version_text() { return "disktrio " TRIO_VERSION "\n"; }

std::string fit_to_screen(std::string_view text, std::size_t indent) {
  const std::size_t width = 80 - indent;
  std::string lines(text);
  bool fits = true;
  for (std::size_t begin = 0, end = 0; begin < lines.size(); begin = end + 1) {
    end = std::min(lines.find('\n', begin), lines.size());
    fits &= end - begin <= width;
  }
  // Indented lines are a table, whose breaks must stay.
  if (fits || lines.find("\n ") != std::string::npos) return lines;
  std::replace(lines.begin(), lines.end(), '\n', ' ');
  for (std::size_t begin = 0; lines.size() - begin > width;) {
    const std::size_t end = lines.rfind(' ', begin + width);
    if (end == std::string::npos || end < begin) break;
    lines[end] = '\n';
    begin = end + 1;
  }
  return lines;
}

std::string list_commands(std::span<const Command> commands) {
  if (commands.empty()) return "";
  std::size_t width = 0;
  for (const Command& command : commands) width = std::max(width, command.name.size());
  std::string text = "\nCommands (each has its own --help):\n";
  for (const Command& command : commands) {
    text.append("  ").append(command.name).append(width + 2 - command.name.size(), ' ');
    text.append(command.summary).append("\n");
  }
  return text;
}

int run_command(const Command& command, const Context& context, Arguments arguments) {
  return report_errors(context, command.error_status,
                       [&] { return command.run(context, arguments); });
}

int run_group(const CommandGroup& group, const Context& context, Arguments arguments) {
  if (const Command* verb = find_command(group.verbs, arguments)) {
    return verb->run(context, arguments.subspan(1));
  }
  if (arguments.size() > 1 && arguments[0] == "help") {
    const std::vector<std::string> only_help = {"--help"};
    if (const Command* verb = find_command(group.verbs, arguments.subspan(1)))
      return verb->run(context, only_help);
  }
  const std::string path(group.path);
  const std::string hint = "; " + path + " --help lists them";
  if (arguments.empty()) throw UsageError("a command is missing" + hint);
  if (arguments[0] == "--version") throw HelpRequest{version_text()};
  if (arguments[0] != "--help" && arguments[0] != "-h" && arguments[0] != "help")
    throw UsageError("unknown command " + quote(arguments[0]) + hint);
  throw HelpRequest{"Usage: " + path + " COMMAND ...\n\n" + fit_to_screen(group.about) + "\n" +
                    list_commands(group.verbs) + "\nExample:\n  " + std::string(group.example) +
                    "\n"};
}

int run_main(int argc, char** argv, CourseProgram course, std::span<const Command> subcommands) {
  occupy_standard_descriptors();
  spare_address_space();
  // Ignored, these two come back as errors of the write that caused them.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const Context context{posix_file_system(), std::cerr, ::isatty(STDERR_FILENO) != 0};
  std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
  if (asks_for_help(words, subcommands)) {
    // An option could take `--help` for its value, and then the command would run.
    const auto is_option = [](const std::string& word) { return word.starts_with('-'); };
    words.erase(std::find_if(words.begin(), words.end(), is_option), words.end());
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  const Arguments arguments = words;
  if (const Command* command = find_command(subcommands, arguments)) {
    return run_command(*command, context, arguments.subspan(1));
  }
  return report_errors(context, 1, [&] { return course(context, arguments, subcommands); });
}

}  // namespace common
