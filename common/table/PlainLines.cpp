#include "common/table/PlainLines.hpp"

#include <algorithm>
#include <utility>

#include "common/Error.hpp"

namespace common {
namespace {

/// Enough to tell UTF-16 without a mark.
constexpr std::size_t kSniffBytes = 128;

/// The end of the first line, if that is of any usual length.
std::string_view first_line_end(PeekableSource& text) {
  const std::string_view start = text.peek(64 << 10);
  const std::size_t end = start.find('\n');
  return end != std::string_view::npos && start.substr(0, end).ends_with('\r') ? "\r\n" : "\n";
}

/// In any script, UTF-16 and UTF-32 have a zero byte beside the line feed.
bool has_wide_line_feeds(std::string_view start) {
  using namespace std::string_view_literals;
  std::size_t wide_feeds = 0;
  for (std::size_t at = 0; at + 1 < start.size(); at += 2) {
    wide_feeds += start.substr(at, 2) == "\n\0"sv || start.substr(at, 2) == "\0\n"sv;
  }
  // Other characters may have a byte of 10 too, but few.
  const auto feeds = static_cast<std::size_t>(std::ranges::count(start, '\n'));
  return 2 * wide_feeds > feeds;
}

}  // namespace

PlainLines open_lines(std::unique_ptr<Source> source, const TextOptions& options, char terminator,
                      OutputLink output) {
  const std::string name = source->name();
  const bool sniffs = output.has_model();
  auto bytes = std::make_unique<PeekableSource>(std::move(source));
  const Compression compression = compression_by_signature(*bytes);
  const Compression named = compression_by_name(name);
  const bool decompresses = sniffs || !options.encoding.empty() || compression == named ||
                            (is_gzip(compression) && is_gzip(named));

  // Decompressing and decoding each find out a part of the form.
  const auto form = std::make_shared<TextForm>(TextForm{.compression = compression});
  const auto tell_output = [=] { output.report_text_form(name, *form); };
  if (decompresses) {
    bytes = decompressed(std::move(bytes), compression, options, [=](Ending ending) {
      form->ending = ending;
      tell_output();
    });
  }

  // Under -z, zeros in every other byte are only short lines.
  const std::string_view start = bytes->peek(kSniffBytes);
  TextOptions text = options;
  text.is_replaced = output.is_replaced();
  const std::string wide(wide_encoding_of(terminator == '\n' ? start : start.substr(0, 2)));
  if (text.encoding.empty() && sniffs) text.encoding = wide;
  if (text.encoding.empty()) {
    if (!decompresses && compression != Compression::kNone) {
      const std::string tool = name_of(compression);
      options.note(name + " looks like " + tool + ", but is sorted as bytes; pipe it through " +
                   tool + " -dc, or give --encoding UTF-8");
    } else if (compression == Compression::kNone && named != Compression::kNone) {
      options.note(name + " does not start like " + name_of(named) +
                   " data, so it is sorted as bytes");
    } else if (!wide.empty()) {
      options.note(name + " looks like " + wide + ", but is sorted as bytes; --encoding " + wide +
                   " reads it as text");
    }
    // As in GNU sort, a mark is part of the first line, unless the user asks for more.
    form->has_mark = output.keeps_format() && start.starts_with(kByteOrderMark);
    if (form->has_mark) bytes->skip(kByteOrderMark.size());
    if (text.is_replaced && terminator == '\n' && has_wide_line_feeds(bytes->peek(4096))) {
      throw InputError(name + " looks like UTF-16 or UTF-32, which --encoding would have to name" +
                       "; sorting its bytes in place would destroy it");
    }
    tell_output();
    return {std::move(bytes), false};
  }

  auto decoded = std::make_unique<PeekableSource>(
      std::make_unique<TextDecoder>(std::move(bytes), text, [=](const TextForm& found) {
        form->encoding = found.encoding;
        form->has_mark = found.has_mark;
        tell_output();
      }));
  if (output.is_model()) {
    const std::string_view line_end = first_line_end(*decoded);
    if (terminator == '\n') output.report_line_end(line_end);
  }
  return {std::move(decoded), true};
}

}  // namespace common
