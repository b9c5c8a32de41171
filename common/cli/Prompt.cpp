#include "common/cli/Prompt.hpp"

#include <utility>

#include "common/cli/LineEditor.hpp"
#include "common/text/LineReader.hpp"

namespace common {
namespace {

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

}  // namespace

Prompt::Prompt(const Context& context) : context_(context), out_(context.files.standard_output()) {}

int Prompt::run(std::string_view hint, TextOptions text,
                const std::function<void(std::string_view)>& handle) {
  std::unique_ptr<File> input = context_.files.standard_input();
  const bool interactive = input->is_terminal();
  if (interactive) context_.err << hint << std::endl;
  std::unique_ptr<Source> source =
      interactive ? edit_lines(context_, std::move(input)) : std::move(input);
  LineReader reader(std::make_unique<TiedSource>(std::move(source), out_), std::move(text));

  bool refused = false;
  for (auto token = reader.next_token(); token && *token != "exit"; token = reader.next_token()) {
    try {
      handle(*token);
    } catch (const InputError& error) {
      out_.flush();
      context_.error(error.what());
      if (interactive) context_.err << hint << std::endl;
      refused = true;
    }
  }
  out_.flush();
  return refused && !interactive ? 1 : 0;
}

}  // namespace common
