#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/cli/Command.hpp"
#include "common/cli/Values.hpp"

namespace common {

/// Reads a command line with getopt_long, and makes `--help` from the same declarations.
///
/// An option is declared as its help shows it: "--stats", "-r, --reverse", "-o, --output FILE"
/// or "--check[=WHEN]". One with an empty help text is left out of the help. `-h` is `--help`,
/// unless it is declared.
///
/// A long name may be shortened. Of the options that start with what was typed, only those of the
/// earliest edition count, so a later option never takes an abbreviation away from a script.
class OptionParser {
 public:
  struct Help {
    std::string_view path;      ///< "GHJ join"
    std::string_view operands;  ///< "LEFT RIGHT"
    std::string_view about;
    std::string_view example;
    std::span<const Command> subcommands;
    bool reads_input = false;  ///< From standard input, and from nowhere else.
  };
  /// Gets the option's value, or "". A UsageError from it gains the option's name.
  using Handler = std::function<void(const std::string&)>;

  explicit OptionParser(const Help& help);

  void add(std::string_view declaration, std::string help, Handler handler);
  void add_flag(std::string_view declaration, std::string help, bool& target);
  void add_text(std::string_view declaration, std::string help, std::string& target);
  /// Another name for the option added last: what a sister command calls it.
  void add_alias(std::string_view declaration);
  /// Adds `--encoding NAME`.
  void add_encoding(TextOptions& target);

  template <typename Integer>
  void add_integer(std::string_view declaration, const std::string& help, Integer& target,
                   std::int64_t min, std::int64_t max) {
    add(declaration, help, [&target, min, max](const std::string& value) {
      target = static_cast<Integer>(parse_integer(value, min, max));
    });
  }

  /// The options that `declare` adds came with this edition of the command line; others, with the
  /// first. Each release that adds options starts an edition.
  void since(int edition, const std::function<void()>& declare);
  /// The options that `declare` adds are listed under "Options for SUBJECT", below the common ones.
  void group(std::string_view subject, const std::function<void()>& declare);
  /// Has `--help` state `rule` in place of the options for `subject`, and adds `--help-all`, which
  /// lists them too. The man pages and completion read that.
  void summarize(std::string_view subject, std::string_view rule);

  /// Whether `word` is an option whose value is the word after it, as "-rk" and "--key" are.
  bool takes_next_word(std::string_view word) const;

  /// Calls the handlers in order and returns the operands, of which there must be from
  /// `min_operands` to `max_operands`. "-5" is an operand. Throws UsageError or HelpRequest.
  std::vector<std::string> parse(Arguments arguments, std::size_t min_operands,
                                 std::size_t max_operands) const;

 private:
  struct Option {
    std::string declaration;
    std::string help;
    Handler handler;
    char letter = 0;
    std::string name;
    int value_rule = 0;  ///< getopt's `has_arg`.
    int edition = 1;
    std::string subject;
  };
  using Options = std::vector<const Option*>;

  /// What `word`, such as "--sta" or "--ke=1", can stand for.
  Options meanings_of(std::string_view word) const;
  /// Explains why getopt_long has refused `word`, or the letter `optopt` in it.
  [[noreturn]] void refuse_option(const std::string& word, bool lacks_value) const;

  std::vector<std::string> read_options(Arguments arguments) const;
  [[noreturn]] void refuse(const std::string& cause) const;
  std::string help_text(bool lists_all = false) const;

  Help help_;
  std::vector<Option> options_;
  int edition_ = 1;
  std::string subject_;
  std::string summarized_subject_;
  std::string summary_;
};

/// `help` followed by " (default VALUE)".
std::string with_default(std::string_view help, std::uint64_t value);

}  // namespace common
