#pragma once

#include <functional>
#include <memory>
#include <ostream>
#include <string_view>

#include "common/cli/Command.hpp"
#include "common/io/Writer.hpp"

namespace common {

/// The loop behind both course prompts: tokens from standard input until `exit` or its end.
class Prompt {
 public:
  explicit Prompt(const Context& context);

  /// Standard output. It is flushed whenever the prompt waits for input, and when `run` returns.
  std::ostream& out() { return out_.stream(); }
  Writer& writer() { return out_; }

  /// Calls `handle` for each token. If that throws InputError, the message is shown and the loop
  /// goes on. On a terminal, `hint` is shown first, and after each such message.
  /// Returns the exit status: 1 if a token was refused and the input is not a terminal.
  int run(std::string_view hint, TextOptions text,
          const std::function<void(std::string_view)>& handle);

 private:
  const Context& context_;
  Writer out_;
};

}  // namespace common
