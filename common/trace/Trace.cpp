#include "common/trace/Trace.hpp"

#include <cerrno>

#include "common/Error.hpp"

namespace common {
namespace {

/// Whether writing `path` would destroy anything but a page of ours.
bool holds_other_data(FileSystem& files, const std::string& path) {
  if (!files.exists(path) || files.is_pipe(path)) return false;
  const std::unique_ptr<File> file = files.open(path, OpenMode::kRead);
  if (file->size().value_or(0) == 0) return false;
  std::string head(Drawing::html_head().size(), '\0');
  file->read_at(0, head);
  return head != Drawing::html_head();
}

std::unique_ptr<File> create_page(const Context& context, const std::string& path,
                                  const std::vector<std::string>& inputs) {
  if (path.empty()) return nullptr;
  const auto refuse = [&path](const std::string& victim) {
    throw UsageError("--html " + path + " would overwrite " + victim +
                     "; name a new file, such as run.html");
  };
  for (const std::string& input : inputs) {
    if (context.files.is_same_file(input, path)) refuse("an input");
  }
  if (holds_other_data(context.files, path)) refuse("a file that --html did not write");
  return context.create_output(path);
}

}  // namespace

void TraceOptions::add_to(OptionParser& parser) {
  parser.add_flag("--explain", "tell each step on standard error", explain);
  add_html_to(parser, "write a web page that steps through the run");
}

void TraceOptions::add_html_to(OptionParser& parser, const std::string& help) {
  parser.add("--html FILE", help, [this](const std::string& path) {
    if (path.empty() || path.starts_with('-')) {
      throw UsageError(quote(path) + " is not the name of a file");
    }
    html_path = path;
  });
}

Trace::Trace(const Context& context, const TraceOptions& options,
             const std::vector<std::string>& inputs)
    : context_(context),
      explain_(options.explain),
      page_(create_page(context, options.html_path, inputs)),
      drawing_(page_ != nullptr) {
  if (options.practice) drawing_.open_in_practice();
}

Trace::Trace(const Context& context, const TraceOptions& options,
             const std::vector<std::string>& inputs, Writer& out)
    : Trace(context, options, inputs) {
  out_ = &out;
  if (page_) out.ignore_closed_pipe();
}

void Trace::step(const std::string& sentence) {
  const std::string shown = escape_controls(sentence);
  if (explain_) explain(shown);
  drawing_.end_step(shown);
  if (page_ && !drawing_.recording()) {
    context_.error("this run is too large to draw, so " + page_->name() +
                   " is not written: --html takes at most " + drawing_.exceeded_limit() +
                   "; --explain has no limit");
    page_.reset();
  }
}

void Trace::explain(const std::string& sentence) {
  if (out_ != nullptr) out_->flush();
  if (context_.err << sentence + '\n') return;
  if (errno != EPIPE) throw IoError("write", "standard error", errno);
  // Nobody reads the explanation any more, but the results may still be wanted.
  explain_ = false;
}

bool Trace::finish() {
  if (page_) {
    page_->write(drawing_.html());
    page_->publish();
    context_.hint("wrote " + page_->name() + "; open it in a browser");
  }
  return drawing_.exceeded_limit().empty();
}

}  // namespace common
