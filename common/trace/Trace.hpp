#pragma once

#include <memory>
#include <string>
#include <vector>

#include "common/cli/OptionParser.hpp"
#include "common/io/Writer.hpp"
#include "common/trace/Drawing.hpp"

namespace common {

struct TraceOptions {
  bool explain = false;
  std::string html_path;
  bool practice = false;  ///< Whether the page opens as a quiz. No option sets it.

  /// Adds `--explain` and `--html FILE`.
  void add_to(OptionParser& parser);
  void add_html_to(OptionParser& parser, const std::string& help);
};

/// Takes the steps of a run to standard error, to a web page, or to both.
class Trace {
 public:
  /// Throws at once if the page cannot be created, or would replace one of `inputs`, or a file that
  /// is neither empty nor such a page.
  Trace(const Context& context, const TraceOptions& options,
        const std::vector<std::string>& inputs);
  /// `out` is standard output. It is flushed before each line, to keep the two streams in order.
  Trace(const Context& context, const TraceOptions& options, const std::vector<std::string>& inputs,
        Writer& out);
  /// The same for a run that reads standard input.
  Trace(const Context& context, const TraceOptions& options, Writer& out)
      : Trace(context, options, {"-"}, out) {}

  /// Whether anybody listens.
  bool wanted() const { return explain_ || page_; }

  /// Draw what a step changes, and then call `step`. It escapes control characters.
  Drawing& drawing() { return drawing_; }
  void step(const std::string& sentence);

  /// Writes the page. Returns false if the run was too large for it, which `step` has reported.
  bool finish();

 private:
  void explain(const std::string& sentence);

  const Context& context_;
  Writer* out_ = nullptr;
  bool explain_;
  std::unique_ptr<File> page_;
  Drawing drawing_;
};

}  // namespace common
