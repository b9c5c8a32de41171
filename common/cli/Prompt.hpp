#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/cli/Command.hpp"
#include "common/io/Writer.hpp"
#include "common/text/LineReader.hpp"

namespace common {

/// What the tokens that are no commands stand for. A comma at the end of one is white space, unless
/// any token is a key. Integers and bits may be typed as books write them: `insert 5`, or `5*`.
enum class KeyForm { kInteger, kBits, kWord, kAnyToken };

struct Vocabulary {
  std::vector<std::string_view> commands;  ///< Other than `exit` and `insert`.
  KeyForm keys = KeyForm::kInteger;
  /// What people type, in any case, for a command that takes a key; and that command.
  std::vector<std::pair<std::string_view, std::string_view>> keyed_words;
};

/// `token` without the comma or star that may follow a key of this form.
std::string_view bare_token(std::string_view token, KeyForm form);

/// Takes the place of standard input and output, when another command runs a prompt.
struct Script {
  std::string_view input;
  std::ostream& out;
};

/// The loop behind both course prompts: tokens from standard input until `exit` or its end.
class Prompt {
 public:
  /// A `script` must outlive the prompt, and its first mistake is thrown.
  explicit Prompt(const Context& context, Vocabulary vocabulary = {},
                  const Script* script = nullptr);

  /// Standard output. It is flushed whenever the prompt waits for input, and when `run` returns.
  std::ostream& out() { return script_ != nullptr ? script_->out : out_.stream(); }
  Writer& writer() { return out_; }

  /// Calls `handle` for each token. If that throws InputError, the message is shown and the loop
  /// goes on. On a terminal, `hint` is shown first; each such message is followed by what to type
  /// instead, or else by `hint`; and the rest of its line is dropped.
  /// Returns the exit status: 1 if a token was refused and the input is not a terminal.
  int run(std::string_view hint, TextOptions text,
          const std::function<void(std::string_view)>& handle);

  /// For `handle`: takes the key that follows `command`. Throws InputError if the input ends, a
  /// command follows, or a person has dropped the line. What follows is not taken then.
  std::string operand(std::string_view command);

  /// For `handle`: whether a person is typing.
  bool is_interactive() const { return interactive_; }

 private:
  /// Sets `interactive_`, too.
  std::unique_ptr<Source> open_input();
  /// Reads `token_`, which is `exit` at the end of the input.
  void advance();
  bool takes_insert() const;
  /// Shows `error`, and any advice on the refused `token_`.
  void report(const InputError& error, std::string_view hint);
  /// Drops the tokens that are left on `line`, and says so if there are any.
  void drop_rest_of(std::uint64_t line);
  /// What to type in place of the refused `token_`, or "" if we cannot tell what was meant.
  std::string advice() const;

  const Context& context_;
  Vocabulary vocabulary_;
  const Script* script_;
  Writer out_;
  std::unique_ptr<LineReader> reader_;
  bool interactive_ = false;
  std::string token_;
  bool token_is_unused_ = false;  ///< It has been read ahead, and is still to run.
  bool has_ended_ = false;
};

}  // namespace common
