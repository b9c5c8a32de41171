#include "common/cli/LineEditor.hpp"

#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <ostream>
#include <string>
#include <utility>

#ifdef TRIO_HAVE_LIBEDIT
#include <histedit.h>
#include <langinfo.h>

#include <clocale>
#include <cstdio>
#include <new>

#include "common/Error.hpp"
#endif

namespace common {
namespace {

/// While one exists, Ctrl-C does not end the program, unless it comes twice while a line is run.
class InterruptGuard {
 public:
  /// What Ctrl-C does next. At a prompt, the terminal driver has dropped the line already.
  enum State { kAtPrompt, kIgnore, kEnd };
  static inline volatile std::sig_atomic_t state = kIgnore;
  static inline volatile std::sig_atomic_t has_dropped_line = false;

  InterruptGuard() {
    struct sigaction action {};
    action.sa_handler = on_interrupt;
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, &previous_);
  }
  InterruptGuard(const InterruptGuard&) = delete;
  InterruptGuard& operator=(const InterruptGuard&) = delete;
  ~InterruptGuard() { sigaction(SIGINT, &previous_, nullptr); }

 private:
  static void on_interrupt(int /*signal*/) {
    const int saved_errno = errno;
    if (state == kAtPrompt) {
      has_dropped_line = true;
      [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, "\n>", 2);
    } else if (state == kIgnore) {
      state = kEnd;
    } else {
      std::signal(SIGINT, SIG_DFL);
      std::raise(SIGINT);
    }
    errno = saved_errno;
  }

  struct sigaction previous_ {};
};

/// The terminal driver's own editing.
class TypedLines : public Source {
 public:
  TypedLines(const Context& context, std::unique_ptr<File> terminal)
      : err_(context.err), terminal_(std::move(terminal)) {}

  const std::string& name() const override { return terminal_->name(); }

  std::size_t read(std::span<char> buffer) override {
    if (line_.empty()) {
      line_ = ask();
      InterruptGuard::state = InterruptGuard::kIgnore;
    }
    if (line_.empty()) err_ << std::endl;  // After Ctrl-D, the shell's prompt gets a fresh line.
    const std::size_t count = line_.copy(buffer.data(), buffer.size());
    line_.erase(0, count);
    return count;
  }

 private:
  /// The next line with its end, or "" after Ctrl-D. A line that Ctrl-C drops comes as an empty
  /// one.
  virtual std::string ask() {
    InterruptGuard::has_dropped_line = false;
    InterruptGuard::state = InterruptGuard::kAtPrompt;
    err_ << '>' << std::flush;
    std::string line(4096, '\0');
    line.resize(terminal_->read(line));
    return InterruptGuard::has_dropped_line && !line.empty() ? '\n' + line : line;
  }

  std::ostream& err_;
  std::unique_ptr<File> terminal_;
  std::string line_;
  InterruptGuard guard_;
};

#ifdef TRIO_HAVE_LIBEDIT
class EditedLines final : public TypedLines {
 public:
  EditedLines(const Context& context, std::unique_ptr<File> terminal)
      : TypedLines(context, std::move(terminal)) {
    // libedit drops the characters that the locale lacks, and our text is UTF-8.
    std::setlocale(LC_CTYPE, "");
    if (std::string_view(nl_langinfo(CODESET)) != "UTF-8") std::setlocale(LC_CTYPE, "C.UTF-8");
    editor_.reset(el_init("disktrio", stdin, stderr, stderr));
    if (!editor_ || !history_) throw std::bad_alloc();
    HistEvent event{};
    history(history_.get(), &event, H_SETSIZE, 1000);
    el_set(editor_.get(), EL_HIST, history, history_.get());
    el_set(editor_.get(), EL_EDITOR, "emacs");
    el_set(editor_.get(), EL_SIGNAL, 1);
    el_set(
        editor_.get(), EL_PROMPT, +[](EditLine*) { return ">"; });
    el_set(editor_.get(), EL_BIND, "\033[3~", "ed-delete-next-char", nullptr);
    // Unbound, a tab would be dropped, and join the pasted tokens on either side of it.
    el_set(editor_.get(), EL_BIND, "^I", "ed-insert", nullptr);
    // While a line is edited Ctrl-C is a key, since libedit misses a signal between two reads.
    // It enters the line with ^C at its end, which shows, and tells `ask`, that it is dropped.
    el_set(editor_.get(), EL_SETTY, "-d", "-intr", nullptr);
    el_set(editor_.get(), EL_BIND, "-s", "^C", "^E^V^C^J", nullptr);
  }
  /// el_end would leak the text of that binding.
  ~EditedLines() override { el_set(editor_.get(), EL_BIND, "-r", "^C", nullptr); }

 private:
  std::string ask() override {
    // Raw mode comes before the prompt, so that no key typed in answer is read in the old mode.
    el_set(editor_.get(), EL_PREP_TERM, 1);
    int count = 0;
    const char* line = el_gets(editor_.get(), &count);
    if (count < 0 && errno == EINTR) return "\n";
    if (count < 0) throw IoError("read", name(), errno);
    if (line == nullptr) return "";
    if (std::string_view(line).ends_with("\003\n")) return "\n";
    HistEvent event{};
    if (count > 1) history(history_.get(), &event, H_ENTER, line);
    return line;
  }

  std::unique_ptr<History, decltype(&history_end)> history_{history_init(), history_end};
  std::unique_ptr<EditLine, decltype(&el_end)> editor_{nullptr, el_end};
};
#endif

}  // namespace

std::unique_ptr<Source> edit_lines(const Context& context, std::unique_ptr<File> terminal) {
#ifdef TRIO_HAVE_LIBEDIT
  if (context.err_is_terminal) return std::make_unique<EditedLines>(context, std::move(terminal));
#endif
  return std::make_unique<TypedLines>(context, std::move(terminal));
}

}  // namespace common
