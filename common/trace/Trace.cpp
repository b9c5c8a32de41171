#include "common/trace/Trace.hpp"

#include <algorithm>
#include <cerrno>

#include "common/Error.hpp"

namespace common {
namespace {

/// Whether `path` is a .txt file that holds something other than a page: somebody's test input.
bool is_text_file(FileSystem& files, const std::string& path) {
  if (!path.ends_with(".txt") || !files.exists(path) || files.is_pipe(path)) return false;
  char first = '<';
  files.open(path, OpenMode::kRead)->read({&first, 1});
  return first != '<';
}

std::unique_ptr<File> create_page(FileSystem& files, const std::string& path,
                                  const std::vector<std::string>& inputs) {
  if (path.empty()) return nullptr;
  const auto is_page = [&](const std::string& input) { return files.is_same_file(input, path); };
  if (std::ranges::any_of(inputs, is_page) || is_text_file(files, path)) {
    throw UsageError("--html " + path +
                     " would overwrite that file; name the page to write, such as run.html");
  }
  return files.create_output(path);
}

}  // namespace

void TraceOptions::add_to(OptionParser& parser) {
  parser.add_flag("--explain", "tell each step on standard error", explain);
  parser.add("--html FILE", "write a web page that steps through the run",
             [this](const std::string& path) {
               if (path.empty() || path.starts_with('-')) {
                 throw UsageError(quote(path) + " is not the name of a file");
               }
               html_path = path;
             });
}

Trace::Trace(const Context& context, const TraceOptions& options,
             const std::vector<std::string>& inputs, Writer& out)
    : context_(context),
      out_(out),
      explain_(options.explain),
      page_(create_page(context.files, options.html_path, inputs)),
      drawing_(page_ != nullptr) {
  if (page_) out.outlive_reader();
}

void Trace::step(const std::string& sentence) {
  if (explain_) explain(sentence);
  drawing_.end_step(sentence);
  if (page_ && !drawing_.recording()) {
    context_.error("this run is too large to draw, so " + page_->name() +
                   " is not written: --html takes at most " + drawing_.passed_limit() +
                   "; --explain has no limit");
    page_.reset();
  }
}

void Trace::explain(const std::string& sentence) {
  out_.flush();
  if (context_.err << sentence + '\n') return;
  if (errno != EPIPE) throw IoError("write", "standard error", errno);
  // Nobody reads the explanation any more, but the results may still be wanted.
  explain_ = false;
}

bool Trace::finish() {
  if (page_) {
    page_->write(drawing_.html());
    page_->publish();
  }
  return drawing_.passed_limit().empty();
}

}  // namespace common
