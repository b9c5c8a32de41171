#include "common/cli/Prompt.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "common/bytes/Ascii.hpp"
#include "common/cli/LineEditor.hpp"

namespace common {
namespace {

constexpr std::string_view kExit = "exit";
constexpr std::string_view kInsert = "insert";

/// Flushes the answers so far before each wait for input, for the person or program at the
/// other end who is waiting for them.
class TiedSource final : public Source {
 public:
  TiedSource(std::unique_ptr<Source> source, Writer& out) : source_(std::move(source)), out_(out) {}

  const std::string& name() const override { return source_->name(); }
  std::size_t read(std::span<char> buffer) override {
    out_.flush();
    return source_->read(buffer);
  }

 private:
  std::unique_ptr<Source> source_;
  Writer& out_;
};

class ScriptSource final : public Source {
 public:
  explicit ScriptSource(std::string_view text) : unread_(text) {}

  const std::string& name() const override { return name_; }
  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = unread_.copy(buffer.data(), buffer.size());
    unread_.remove_prefix(count);
    return count;
  }

 private:
  std::string name_ = "the script";
  std::string_view unread_;
};

/// Removes an integer from the start of `text`, and returns its canonical form, or "".
std::string take_integer(std::string_view& text) {
  const bool negative = !take(text, '+') && take(text, '-');
  std::string_view digits = take_digits(text);
  take(text, '*');
  while (digits.size() > 1 && digits.front() == '0') digits.remove_prefix(1);
  return (negative && !digits.empty() && digits != "0" ? "-" : "") + std::string(digits);
}

/// For `007`, `1,2,3` and `1,000`.
std::string advice_on_numbers(std::string_view token) {
  std::string_view rest = token;
  std::string spaced = take_integer(rest);
  if (spaced.empty()) return "";
  if (rest.empty())
    return spaced == token ? "" : "write a number plainly: type " + printable(spaced);

  std::string joined = spaced;
  bool may_be_thousands = true;
  while (take(rest, ',')) {
    const std::string_view group = rest.substr(0, rest.find(','));
    may_be_thousands &= group.size() == 3 && is_digit(group.back());
    joined += group;
    if (const std::string number = take_integer(rest); !number.empty()) spaced += ' ' + number;
  }
  if (!rest.empty()) return "";
  if (!may_be_thousands) return "put spaces between numbers: type " + printable(spaced);
  return "type " + printable(joined) + " for one number, and put spaces between several";
}

}  // namespace

std::string_view bare_token(std::string_view token, KeyForm form) {
  if (form == KeyForm::kAnyToken) return token;
  // Two commas stay, to be refused.
  if (token.ends_with(',') && !token.ends_with(",,")) token.remove_suffix(1);
  std::string_view rest = token;
  take(rest, '-');
  const bool is_starred = !take_digits(rest).empty() && rest == "*";
  if (is_starred && form != KeyForm::kWord) token.remove_suffix(1);
  return token;
}

Prompt::Prompt(const Context& context, Vocabulary vocabulary, const Script* script)
    : context_(context),
      vocabulary_(std::move(vocabulary)),
      script_(script),
      out_(context.files.standard_output()) {
  vocabulary_.commands.push_back(kExit);
  if (takes_insert()) vocabulary_.commands.push_back(kInsert);
}

int Prompt::run(std::string_view hint, TextOptions text,
                const std::function<void(std::string_view)>& handle) {
  std::unique_ptr<Source> source = open_input();
  if (interactive_) context_.err << hint << std::endl;
  reader_ = std::make_unique<LineReader>(std::move(source), std::move(text));

  bool refused = false;
  for (advance(); token_ != kExit; advance()) {
    const std::uint64_t line = reader_->line_number();
    try {
      // `handle` gets a copy, since `operand` moves on.
      handle(token_ == kInsert && takes_insert() ? operand(kInsert) : std::string(token_));
    } catch (const InputError& error) {
      if (token_.empty()) throw;  // The input itself is bad, and `operand` could not read on.
      if (script_ != nullptr) throw;
      report(error, hint);
      if (interactive_) drop_rest_of(token_is_unused_ ? line : reader_->line_number());
      refused = true;
    }
  }
  out_.flush();
  reader_.reset();
  return refused && !interactive_ ? 1 : 0;
}

std::string Prompt::operand(std::string_view command) {
  // Ctrl-C arrives as an empty line.
  const std::uint64_t last_line = reader_->line_number() + 1;
  advance();
  const auto& commands = vocabulary_.commands;
  // `insert` may also be the name of a key.
  const bool is_command = token_ != kInsert && std::ranges::count(commands, token_) > 0;
  token_is_unused_ = is_command || (interactive_ && reader_->line_number() > last_line);
  if (token_is_unused_) throw InputError(std::string(command) + " needs a key after it");
  return token_;
}

std::unique_ptr<Source> Prompt::open_input() {
  if (script_ != nullptr) return std::make_unique<ScriptSource>(script_->input);
  std::unique_ptr<File> input = context_.files.standard_input();
  interactive_ = input->is_terminal();
  return std::make_unique<TiedSource>(
      interactive_ ? edit_lines(context_, std::move(input)) : std::move(input), out_);
}

void Prompt::advance() {
  if (std::exchange(token_is_unused_, false)) return;
  token_.clear();
  while (token_.empty()) {
    const std::optional<std::string_view> token = reader_->next_token();
    has_ended_ = !token;
    token_ = bare_token(token.value_or(kExit), vocabulary_.keys);
  }
}

bool Prompt::takes_insert() const {
  return vocabulary_.keys == KeyForm::kInteger || vocabulary_.keys == KeyForm::kBits;
}

void Prompt::report(const InputError& error, std::string_view hint) {
  out_.flush();
  context_.error(error.what());
  const std::string instead = advice();
  const bool has_comma = token_.find(',') != std::string::npos;  // Pasted lists are often piped.
  if (!instead.empty() && (interactive_ || context_.err_is_terminal || has_comma)) {
    context_.note(instead);
  } else if (interactive_) {
    context_.err << hint << std::endl;
  }
}

void Prompt::drop_rest_of(std::uint64_t line) {
  const auto next_is_on_line = [&] {
    advance();
    return !has_ended_ && reader_->line_number() == line;
  };
  if (next_is_on_line()) {
    context_.note("the rest of the line is dropped, from " + quote(token_) + " on");
    while (next_is_on_line()) {
    }
  }
  token_is_unused_ = true;
}

std::string Prompt::advice() const {
  if (token_is_unused_) return "";
  for (const std::string_view command : vocabulary_.commands) {
    if (token_ != command && equal_ignoring_case(token_, command)) {
      return "commands are in lower case: type " + std::string(command);
    }
  }
  for (const auto& [word, command] : vocabulary_.keyed_words) {
    if (equal_ignoring_case(token_, word)) return "the command is " + std::string(command) + " KEY";
  }
  for (const std::string_view farewell : {"quit", "q", ":q", "\\q", "bye", "quit()", "exit()"}) {
    if (equal_ignoring_case(token_, farewell)) return "to stop, type exit or press Ctrl-D";
  }
  if (equal_ignoring_case(token_, "add")) return "to add a number, type it alone";
  return vocabulary_.keys == KeyForm::kInteger ? advice_on_numbers(token_) : "";
}

}  // namespace common
