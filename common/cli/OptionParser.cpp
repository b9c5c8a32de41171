#include "common/cli/OptionParser.hpp"

#include <getopt.h>

#include <algorithm>
#include <utility>

#include "common/Error.hpp"

namespace common {
namespace {

// What getopt_long returns, beside letters. Long option i gives kFirstLongOption + i.
constexpr int kOperand = 1;
constexpr int kHelp = 256;
constexpr int kVersion = 257;
constexpr int kFirstLongOption = 258;

/// An argv for getopt_long in which "-5" is shown as "5", so that it is not taken for an option.
class MaskedArgv {
 public:
  explicit MaskedArgv(Arguments arguments) : words_(arguments.begin(), arguments.end()) {
    words_.emplace(words_.begin());
    for (std::string& word : words_) {
      const bool negative = word.size() > 1 && word[0] == '-' && word[1] >= '0' && word[1] <= '9';
      pointers_.push_back(word.data() + (negative ? 1 : 0));
    }
    pointers_.push_back(nullptr);
  }

  int count() const { return static_cast<int>(words_.size()); }
  char** pointers() { return pointers_.data(); }
  const std::string& word(int index) const { return words_[static_cast<std::size_t>(index)]; }

  /// The value that getopt_long has just found, unmasked.
  std::string value() const {
    if (optarg == nullptr) return "";
    return optarg == pointers_[static_cast<std::size_t>(optind - 1)] ? word(optind - 1) : optarg;
  }

 private:
  std::vector<std::string> words_;
  std::vector<char*> pointers_;
};

std::string help_row(std::string_view declaration, std::string_view help) {
  constexpr std::size_t kHelpColumn = 30;
  std::string row = (declaration.starts_with("--") ? "      " : "  ") + std::string(declaration);
  const std::string new_line = std::string(1, '\n').append(kHelpColumn, ' ');
  row += row.size() + 2 > kHelpColumn ? new_line : std::string(kHelpColumn - row.size(), ' ');
  for (const char c : help) row += c == '\n' ? new_line : std::string(1, c);
  return row + '\n';
}

}  // namespace

std::string with_default(std::string_view help, std::uint64_t value) {
  return std::string(help) + " (default " + std::to_string(value) + ")";
}

OptionParser::OptionParser(const Help& help) : help_(help) {}

void OptionParser::add(std::string_view declaration, std::string help, Handler handler) {
  Option option{std::string(declaration), std::move(help), std::move(handler)};
  if (declaration[1] != '-') option.letter = declaration[1];
  const std::size_t dashes = declaration.find("--");
  const std::size_t name_begin = dashes == std::string_view::npos ? 2 : dashes + 2;
  const std::size_t name_end = declaration.find_first_of(" [", name_begin);
  option.name = declaration.substr(name_begin, name_end - name_begin);
  if (name_end != std::string_view::npos) {
    option.value_rule = declaration[name_end] == '[' ? optional_argument : required_argument;
  }
  options_.push_back(std::move(option));
}

void OptionParser::add_flag(std::string_view declaration, std::string help, bool& target) {
  add(declaration, std::move(help), [&target](const std::string&) { target = true; });
}

void OptionParser::add_text(std::string_view declaration, std::string help, std::string& target) {
  add(declaration, std::move(help), [&target](const std::string& value) {
    if (value.empty()) throw UsageError("the value is empty");
    target = value;
  });
}

void OptionParser::add_alias(std::string_view declaration) {
  add(declaration, "the same as --" + options_.back().name, options_.back().handler);
}

void OptionParser::add_encoding(TextOptions& target) {
  add_text("--encoding NAME", "encoding of the input (default: detected)", target.encoding);
}

std::vector<std::string> OptionParser::parse(Arguments arguments, std::size_t min_operands,
                                             std::size_t max_operands) const {
  std::vector<std::string> operands = read_options(arguments);
  if (operands.size() < min_operands) {
    refuse("too few arguments: expected " + std::string(help_.operands));
  }
  if (operands.size() > max_operands) {
    const bool for_command = !help_.subcommands.empty() && operands[0] == arguments[0];
    const std::string cause =
        for_command && max_operands == 0 ? "unknown command " : "unexpected argument ";
    refuse(cause + quote(operands[max_operands]) +
           (help_.reads_input ? "; if that is a file to read, put < before its name" : ""));
  }
  return operands;
}

std::vector<std::string> OptionParser::read_options(Arguments arguments) const {
  std::string letters = "-:";  // Operands come in order; a missing value gives ':'.
  std::vector<option> names = {{"help", no_argument, nullptr, kHelp},
                               {"version", no_argument, nullptr, kVersion}};
  int long_code = kFirstLongOption;
  for (const Option& known : options_) {
    if (known.letter != 0) {
      letters.append(1, known.letter).append(known.value_rule == required_argument ? ":" : "");
    }
    if (!known.name.empty()) {
      names.push_back({known.name.c_str(), known.value_rule, nullptr, long_code});
    }
    ++long_code;
  }
  names.push_back({});

  MaskedArgv argv(arguments);
  std::vector<std::string> operands;
  optind = 0;
  while (true) {
    const int code =
        getopt_long(argv.count(), argv.pointers(), letters.c_str(), names.data(), nullptr);
    if (code == -1) break;
    if (code == kHelp) throw HelpRequest{help_text()};
    if (code == kVersion) throw HelpRequest{version_text()};
    if (code == kOperand) {
      operands.push_back(argv.value());
    } else if (code == ':' || code == '?') {
      const bool is_letter = optopt != 0 && optopt < kHelp;
      const std::string typed =
          quote(is_letter ? std::string{'-', static_cast<char>(optopt)} : argv.word(optind - 1));
      if (code == ':') refuse("option " + typed + " needs a value");
      refuse(optopt >= kHelp ? "option " + typed + " takes no value" : "unknown option " + typed);
    } else {
      const bool is_long = code >= kFirstLongOption;
      const Option& given = is_long ? options_[static_cast<std::size_t>(code - kFirstLongOption)]
                                    : *std::find_if(options_.begin(), options_.end(),
                                                    [&](auto& o) { return o.letter == code; });
      try {
        given.handler(argv.value());
      } catch (const UsageError& error) {
        const std::string typed = is_long ? "--" + given.name : std::string{'-', given.letter};
        throw UsageError(typed + ": " + error.what());
      }
    }
  }
  for (int rest = optind; rest < argv.count(); ++rest) operands.push_back(argv.word(rest));
  return operands;
}

void OptionParser::refuse(const std::string& cause) const {
  std::string commands;
  for (const Command& command : help_.subcommands)
    commands.append(commands.empty() ? " (commands: " : ", ").append(command.name);
  if (!commands.empty()) commands += ')';
  throw UsageError(cause + "; see " + std::string(help_.path) + " --help" + commands);
}

std::string OptionParser::help_text() const {
  std::string text = "Usage: " + std::string(help_.path) + " [OPTIONS]";
  if (!help_.operands.empty()) text.append(" ").append(help_.operands);
  if (help_.reads_input) text += " [< FILE]";
  if (!help_.subcommands.empty()) text.append("\n       ").append(help_.path) += " COMMAND ...";
  text.append("\n\n").append(help_.about).append("\n\nOptions:\n");
  for (const Option& option : options_) {
    if (!option.help.empty()) text += help_row(option.declaration, option.help);
  }
  text += help_row("--help", "print this help");
  text += help_row("--version", "print the version");
  text += list_commands(help_.subcommands);
  return text.append("\nExample:\n  ").append(help_.example) + '\n';
}

}  // namespace common
