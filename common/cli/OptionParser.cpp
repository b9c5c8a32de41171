#include "common/cli/OptionParser.hpp"

#include <getopt.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "common/Error.hpp"
#include "common/bytes/Ascii.hpp"

namespace common {
namespace {

// What getopt_long returns, beside letters. Long option i gives kFirstLongOption + i.
constexpr int kOperand = 1;
constexpr int kFirstLongOption = 256;

// The first two options of every parser.
constexpr std::size_t kHelp = 0;
constexpr std::size_t kVersion = 1;

/// "key" for "--key=1".
std::string_view long_name_in(std::string_view word) {
  return word.starts_with("--") ? word.substr(2, word.find('=') - 2) : "";
}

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
  for (const char c : fit_to_screen(help, kHelpColumn))
    row += c == '\n' ? new_line : std::string(1, c);
  return row + '\n';
}

/// For an operand that a command which reads standard input has no use for.
std::string advice_on_input(const OptionParser::Help& help, const std::string& operand) {
  std::string_view digits = operand;
  take(digits, '-');
  // The commands that have subcommands are the prompts.
  if (help.subcommands.empty() || digits.empty() || !std::ranges::all_of(digits, is_digit)) {
    return "; if that is a file to read, put < before its name";
  }
  return "; numbers go on standard input, as in echo 1 2 3 print | " + std::string(help.path);
}

}  // namespace

std::string with_default(std::string_view help, std::uint64_t value) {
  return std::string(help) + " (default " + std::to_string(value) + ")";
}

OptionParser::OptionParser(const Help& help) : help_(help) {
  add("--help", "", nullptr);
  add("--version", "", nullptr);
}

void OptionParser::since(int edition, const std::function<void()>& declare) {
  const int outer = std::exchange(edition_, edition);
  declare();
  edition_ = outer;
}

void OptionParser::group(std::string_view subject, const std::function<void()>& declare) {
  std::string outer = std::exchange(subject_, subject);
  declare();
  subject_ = std::move(outer);
}

void OptionParser::summarize(std::string_view subject, std::string_view rule) {
  summarized_subject_ = subject;
  summary_ = rule;
  group(subject, [this] {
    since(3, [this] {
      add("--help-all", "", [this](const std::string&) { throw HelpRequest{help_text(true)}; });
    });
  });
}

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
  option.edition = edition_;
  option.subject = subject_;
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
           (help_.reads_input ? advice_on_input(help_, operands[max_operands]) : ""));
  }
  return operands;
}

OptionParser::Options OptionParser::meanings_of(std::string_view word) const {
  const std::string_view typed = long_name_in(word);
  Options earliest;
  for (const Option& known : options_) {
    if (typed.empty() || !known.name.starts_with(typed)) continue;
    if (known.name == typed) return {&known};
    if (!earliest.empty() && known.edition < earliest[0]->edition) earliest.clear();
    if (earliest.empty() || known.edition == earliest[0]->edition) earliest.push_back(&known);
  }
  return earliest;
}

bool OptionParser::takes_next_word(std::string_view word) const {
  if (word.starts_with("--")) {
    const Options meanings = meanings_of(word);
    return word.find('=') == std::string_view::npos && meanings.size() == 1 &&
           meanings[0]->value_rule == required_argument;
  }
  for (std::size_t at = 1; word.starts_with('-') && at < word.size(); ++at) {
    const auto known = std::ranges::find(options_, word[at], &Option::letter);
    if (known == options_.end()) return false;
    if (known->value_rule == required_argument) return at + 1 == word.size();
  }
  return false;
}

std::vector<std::string> OptionParser::read_options(Arguments arguments) const {
  std::string letters = "-:";  // Operands come in order; a missing value gives ':'.
  for (const Option& known : options_) {
    if (known.letter == 0) continue;
    letters.append(1, known.letter).append(known.value_rule == required_argument ? ":" : "");
  }
  letters += 'h';
  // getopt_long learns each name as it was typed, so its own rule for abbreviations never decides.
  std::deque<std::string> typed_names;
  std::vector<option> names;
  for (const std::string& word : arguments) {
    for (const Option* meant : meanings_of(word)) {
      const int code = kFirstLongOption + static_cast<int>(meant - options_.data());
      names.push_back(
          {typed_names.emplace_back(long_name_in(word)).c_str(), meant->value_rule, nullptr, code});
    }
  }
  names.push_back({});

  MaskedArgv argv(arguments);
  std::vector<std::string> operands;
  optind = 0;
  while (true) {
    const std::string& word = argv.word(std::min(std::max(optind, 1), argv.count() - 1));
    const int code =
        getopt_long(argv.count(), argv.pointers(), letters.c_str(), names.data(), nullptr);
    if (code == -1) break;
    if (code == kOperand) {
      operands.push_back(argv.value());
      continue;
    }
    const bool is_long = word.starts_with("--");
    if (code == ':' || code == '?' || (is_long && meanings_of(word).size() != 1)) {
      refuse_option(word, code == ':');
    }
    const auto given = is_long ? options_.begin() + (code - kFirstLongOption)
                               : std::ranges::find(options_, code, &Option::letter);
    if (given == options_.end() || given == options_.begin() + kHelp)
      throw HelpRequest{help_text()};
    if (given == options_.begin() + kVersion) throw HelpRequest{version_text()};
    try {
      given->handler(argv.value());
    } catch (const UsageError& error) {
      const std::string typed = is_long ? "--" + given->name : std::string{'-', given->letter};
      throw UsageError(typed + ": " + error.what());
    }
  }
  for (int rest = optind; rest < argv.count(); ++rest) operands.push_back(argv.word(rest));
  return operands;
}

void OptionParser::refuse_option(const std::string& word, bool lacks_value) const {
  const Options meanings = meanings_of(word);
  std::string typed =
      quote(word.starts_with("--") ? word : std::string{'-', static_cast<char>(optopt)});
  if (meanings.size() > 1) {
    std::string names;
    for (const Option& known : options_) {
      if (!known.name.starts_with(long_name_in(word))) continue;
      names.append(names.empty() ? "--" : ", --").append(known.name);
    }
    refuse("option " + typed + " is ambiguous: it could be " + names);
  }
  if (meanings.empty() && (word.starts_with("--") || !lacks_value))
    refuse("unknown option " + typed);
  if (!meanings.empty() && meanings[0]->name != long_name_in(word)) {
    typed += " (--" + meanings[0]->name + ")";
  }
  refuse("option " + typed + (lacks_value ? " needs a value" : " takes no value"));
}

void OptionParser::refuse(const std::string& cause) const {
  std::string commands;
  for (const Command& command : help_.subcommands)
    commands.append(commands.empty() ? " (commands: " : ", ").append(command.name);
  if (!commands.empty()) commands += ')';
  throw UsageError(cause + "; see " + std::string(help_.path) + " --help" + commands);
}

std::string OptionParser::help_text(bool lists_all) const {
  std::string text = "Usage: " + std::string(help_.path) + " [OPTIONS]";
  if (!help_.operands.empty()) text.append(" ").append(help_.operands);
  if (help_.reads_input) text += " [< FILE]";
  if (!help_.subcommands.empty()) text.append("\n       ").append(help_.path) += " COMMAND ...";
  text.append("\n\n").append(fit_to_screen(help_.about)).append("\n");
  std::vector<std::string> subjects;
  for (const Option& option : options_) {
    if (std::ranges::count(subjects, option.subject) == 0) subjects.push_back(option.subject);
  }
  for (const std::string& subject : subjects) {
    text += subject.empty() ? "\nOptions:\n" : "\nOptions for " + subject + ":\n";
    if (!subject.empty() && subject == summarized_subject_) {
      text += lists_all ? "" : summary_;
      text += help_row("--help-all", "print this help, with each of these options");
      if (!lists_all) continue;
    }
    for (const Option& option : options_) {
      if (option.subject != subject || option.help.empty()) continue;
      text += help_row(option.declaration, option.help);
    }
    if (!subject.empty()) continue;
    const bool has_letter = std::ranges::count(options_, 'h', &Option::letter) == 0;
    text += help_row(has_letter ? "-h, --help" : "--help", "print this help");
    text += help_row("--version", "print the version");
  }
  text += list_commands(help_.subcommands);
  return text.append("\nExample:\n  ").append(help_.example) + '\n';
}

}  // namespace common
