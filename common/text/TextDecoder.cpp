#include "common/text/TextDecoder.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "common/Error.hpp"
#include "common/compression/ReadAhead.hpp"
#include "common/text/Utf8.hpp"
#include "common/text/WesternText.hpp"

namespace common {
namespace {

using namespace std::string_view_literals;

struct ByteOrderMark {
  std::string_view bytes;
  std::string_view encoding;
};

// UTF-32LE comes first, because its mark starts like that of UTF-16LE.
constexpr std::array kWideMarks = {
    ByteOrderMark{"\xFF\xFE\0\0"sv, "UTF-32LE"}, ByteOrderMark{"\0\0\xFE\xFF"sv, "UTF-32BE"},
    ByteOrderMark{"\xFF\xFE", "UTF-16LE"}, ByteOrderMark{"\xFE\xFF", "UTF-16BE"}};

/// Files that people take for text.
struct OtherFormat {
  std::string_view signature;
  std::string_view advice;
};

constexpr std::string_view kZip =
    "a zip archive or a workbook such as .xlsx; extract it, or save it as CSV";
// A zip's signature goes on with the version that it needs: 1.0, 2.0 or 4.5.
constexpr std::array kOtherFormats = {
    OtherFormat{"PK\3\4\x0A\0"sv, kZip}, OtherFormat{"PK\3\4\x14\0"sv, kZip},
    OtherFormat{"PK\3\4\x2D\0"sv, kZip},
    OtherFormat{"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "an Office file such as .xls; save it as CSV"}};

/// Room for whatever one input character can become.
constexpr std::size_t kMinBufferBytes = 64;
/// The most that is decoded at a time, so that each scan of it finds it in the cache.
constexpr std::size_t kMaxStepBytes = 128 << 10;

}  // namespace

std::string_view wide_encoding_of(std::string_view start) {
  for (const ByteOrderMark& mark : kWideMarks) {
    if (start.starts_with(mark.bytes)) return mark.encoding;
  }
  // Without a mark, UTF-16 in a Latin script has a zero in nearly every other byte.
  const std::size_t units = std::min<std::size_t>(start.size() / 2, 64);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < 2 * units; ++i) zeros[i % 2] += start[i] == 0;
  const auto most = [units](std::size_t count) { return count >= 2 && 4 * count >= 3 * units; };
  if (zeros[0] == 0 && most(zeros[1])) return "UTF-16LE";
  if (zeros[1] == 0 && most(zeros[0])) return "UTF-16BE";
  return "";
}

std::unique_ptr<PeekableSource> decompressed(std::unique_ptr<PeekableSource> source,
                                             Compression compression, const TextOptions& options,
                                             const EndingSink& on_ending) {
  if (compression == Compression::kNone) return source;
  const auto report = [=, note = options.note, name = source->name()](Ending ending) {
    on_ending(ending);
    note(ending == Ending::kNoEndMarker
             ? name + ": the BGZF data has no end marker, so it may be cut short"
             : name + ": ignoring the bytes after the end of the " + name_of(compression) +
                   " data");
  };
  if (!options.decompresses_ahead || !source->is_regular_file()) {
    return std::make_unique<PeekableSource>(decompress(std::move(source), compression, report));
  }
  // The report waits until the reader gets there, and is made on its thread.
  const auto ending = std::make_shared<Ending>(Ending::kClean);
  return std::make_unique<PeekableSource>(read_ahead(
      decompress(std::move(source), compression, [ending](Ending found) { *ending = found; }),
      [ending, report] {
        if (*ending != Ending::kClean) report(*ending);
      }));
}

TextDecoder::TextDecoder(std::unique_ptr<Source> source, TextOptions options, FormSink on_form)
    : name_(source->name()),
      source_(std::make_unique<PeekableSource>(std::move(source))),
      options_(std::move(options)),
      on_form_(std::move(on_form)) {
  if (!options_.encoding.empty()) convert_from(options_.encoding);
}

void TextDecoder::convert_from(std::string_view encoding) {
  form_.encoding = encoding;
  converter_.reset();
  if (!names_utf8(encoding))
    converter_ = std::make_unique<Converter>(encoding, Converter::Direction::kToUtf8);
  if (options_.is_replaced)
    round_trip_ = RoundTrip::if_needed(encoding, Converter::Direction::kFromUtf8);
}

void TextDecoder::report_basis(TextForm::Basis basis) {
  form_.basis = basis;
  on_form_(form_);
}

void TextDecoder::detect_encoding() {
  form_.compression = compression_by_signature(*source_);
  source_ = decompressed(std::move(source_), form_.compression, options_, [this](Ending ending) {
    form_.ending = ending;
    on_form_(form_);
  });
  const auto take_mark = [this](const ByteOrderMark& mark) {
    if (!source_->starts_with(mark.bytes)) return false;
    source_->skip(mark.bytes.size());
    convert_from(mark.encoding);
    return true;
  };
  form_.has_mark = take_mark({kByteOrderMark, kUtf8}) ||
                   std::any_of(kWideMarks.begin(), kWideMarks.end(), take_mark);
  if (form_.has_mark || !options_.encoding.empty()) return report_basis(TextForm::Basis::kKnown);
  for (const OtherFormat& format : kOtherFormats) {
    if (source_->starts_with(format.signature))
      throw InputError(name() + " is not text, but " + std::string(format.advice));
  }
  if (const std::string_view wide = wide_encoding_of(source_->peek(1)); !wide.empty()) {
    convert_from(wide);
  }
  report_basis(converter_ ? TextForm::Basis::kKnown : TextForm::Basis::kOnlyAscii);
}

std::size_t TextDecoder::read(std::span<char> buffer) {
  if (!std::exchange(started_, true)) detect_encoding();
  if (leftover_.empty() && buffer.size() < kMinBufferBytes) {
    std::array<char, kMinBufferBytes> decoded;
    leftover_.assign(decoded.data(), read_characters(decoded));
    if (leftover_.empty()) return 0;
  }
  const std::size_t count =
      leftover_.empty() ? read_characters(buffer) : leftover_.copy(buffer.data(), buffer.size());
  leftover_.erase(0, count);
  lines_.advance({buffer.data(), count});
  return count;
}

std::size_t TextDecoder::read_characters(std::span<char> buffer) {
  buffer = buffer.first(std::min(buffer.size(), kMaxStepBytes));
  const std::size_t count = converter_ ? read_converted(buffer) : read_utf8(buffer);
  // While the basis is kOnlyAscii, `read_utf8` has looked already.
  if (!form_.has_non_ascii && form_.basis != TextForm::Basis::kOnlyAscii &&
      !valid_utf8_prefix({buffer.data(), count}).ascii) {
    form_.has_non_ascii = true;
    on_form_(form_);
  }
  return count;
}

std::size_t TextDecoder::read_utf8(std::span<char> buffer) {
  const bool only_ascii = form_.basis == TextForm::Basis::kOnlyAscii;
  for (std::size_t filled = 0;;) {
    const std::size_t count = source_->read(buffer.subspan(filled));
    filled += count;
    const std::string_view text(buffer.data(), filled);
    const Utf8Prefix valid = valid_utf8_prefix(text);
    if (valid.length == 0 && valid.cut && count > 0) continue;
    source_->put_back(text.substr(valid.length));
    if (only_ascii && (!valid.ascii || filled == 0)) report_basis(TextForm::Basis::kKnown);
    if (valid.length > 0 || filled == 0) return valid.length;
    break;
  }
  if (!only_ascii) refuse_text("the text is not valid UTF-8");
  convert_from(kWindows1252);
  report_basis(TextForm::Basis::kGuess);
  const std::size_t count = read_converted(buffer);
  options_.note(name() + ": line " + std::to_string(lines_.line()) +
                " is not UTF-8; reading it as Windows-1252 (--encoding NAME chooses another)");
  return count;
}

std::size_t TextDecoder::read_converted(std::span<char> buffer) {
  constexpr std::size_t kRawBytes = 16 << 10;
  for (bool ended = false;;) {
    const WesternPrefix allowed = form_.basis == TextForm::Basis::kGuess
                                      ? western_prefix(raw_, ended)
                                      : WesternPrefix{raw_.size()};
    const Converter::Conversion step = converter_->convert({raw_.data(), allowed.length}, buffer);
    if (round_trip_ && step.consumed_bytes + step.produced_bytes > 0) {
      check_round_trip({raw_.data(), step.consumed_bytes}, {buffer.data(), step.produced_bytes});
    }
    raw_.erase(0, step.consumed_bytes);
    if (step.produced_bytes > 0) return step.produced_bytes;
    if (!allowed.error.empty()) refuse_text(std::string(allowed.error));
    if (step.is_invalid || (ended && !raw_.empty())) {
      refuse_text("the text is not valid " + form_.encoding);
    }
    if (ended) {
      const std::size_t count = converter_->finish(buffer);
      if (round_trip_) check_round_trip("", {buffer.data(), count});
      return count;
    }

    const std::size_t kept = raw_.size();
    raw_.resize(kept + kRawBytes);
    const std::size_t count = source_->read(std::span(raw_).subspan(kept));
    raw_.resize(kept + count);
    ended = count == 0;
  }
}

/// Nothing is used or made only at the end.
void TextDecoder::check_round_trip(std::string_view used, std::string_view made) {
  const bool is_end = used.empty() && made.empty();
  if (is_end ? round_trip_->survives_end() : round_trip_->survives(used, made)) return;
  lines_.advance(made);
  throw InputError(name(), lines_.line() - count_line_ends(round_trip_->lost()),
                   "this line would be written back with other bytes, which " + form_.encoding +
                       " reads as the same text; give -o a new name");
}

void TextDecoder::refuse_text(const std::string& cause) const {
  // A mark overrides the option.
  const bool is_named = form_.has_mark || !options_.encoding.empty();
  throw InputError(name(), lines_.line(),
                   is_named ? cause : cause + "; name its encoding with --encoding NAME");
}

}  // namespace common
