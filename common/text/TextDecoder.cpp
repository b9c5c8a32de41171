#include "common/text/TextDecoder.hpp"

#include <strings.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

#include "common/Error.hpp"
#include "common/text/Gunzip.hpp"
#include "common/text/Utf8.hpp"

namespace common {
namespace {

using namespace std::string_view_literals;

struct ByteOrderMark {
  std::string_view bytes;
  std::string_view encoding;
};

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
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
    "a zip archive or a workbook such as .xlsx; unpack it, or save it as CSV";
// A zip's signature goes on with the version that it needs: 1.0, 2.0 or 4.5.
constexpr std::array kOtherFormats = {
    OtherFormat{"PK\3\4\x0A\0"sv, kZip},
    OtherFormat{"PK\3\4\x14\0"sv, kZip},
    OtherFormat{"PK\3\4\x2D\0"sv, kZip},
    OtherFormat{"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "an Office file such as .xls; save it as CSV"},
    OtherFormat{"\xFD"
                "7zXZ\0"sv,
                "compressed with xz; pipe it through xz -dc"},
    OtherFormat{"\x28\xB5\x2F\xFD", "compressed with zstd; pipe it through zstd -dc"}};

/// Room for whatever one input character can become.
constexpr std::size_t kMinBufferBytes = 64;
/// The most that is decoded at a time, so that each pass over it finds it in the cache.
constexpr std::size_t kMaxStepBytes = 128 << 10;

bool names_utf8(const std::string& encoding) {
  return strcasecmp(encoding.c_str(), "UTF-8") == 0 || strcasecmp(encoding.c_str(), "UTF8") == 0;
}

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

TextDecoder::TextDecoder(std::unique_ptr<Source> source, TextOptions options)
    : source_(std::make_unique<PeekableSource>(std::move(source))),
      options_(std::move(options)),
      may_be_legacy_(options_.encoding.empty()) {
  if (!may_be_legacy_ && !names_utf8(options_.encoding)) convert_from(options_.encoding);
}

void TextDecoder::convert_from(std::string_view encoding) {
  encoding_ = encoding;
  iconv_t converter = iconv_open("UTF-8", encoding_.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw UsageError("unknown encoding " + quote(encoding) + "; iconv -l lists the names");
  }
  converter_.reset(converter);
}

void TextDecoder::detect_encoding() {
  if (source_->starts_with(kGzipSignature)) {
    source_ = std::make_unique<PeekableSource>(gunzip(std::move(source_)));
  }
  if (source_->starts_with(kUtf8Mark)) {
    source_->skip(kUtf8Mark.size());
    converter_.reset();
    may_be_legacy_ = false;
    return;
  }
  for (const ByteOrderMark& mark : kWideMarks) {
    if (source_->starts_with(mark.bytes)) {
      source_->skip(mark.bytes.size());
      convert_from(mark.encoding);
      return;
    }
  }
  if (!options_.encoding.empty()) return;
  for (const OtherFormat& format : kOtherFormats) {
    if (source_->starts_with(format.signature))
      throw InputError(name() + " is not text, but " + std::string(format.advice));
  }
  if (const std::string_view wide = wide_encoding_of(source_->peek(1)); !wide.empty()) {
    convert_from(wide);
  }
}

std::size_t TextDecoder::read(std::span<char> buffer) {
  if (!std::exchange(started_, true)) detect_encoding();
  if (leftover_.empty() && buffer.size() < kMinBufferBytes) {
    std::array<char, kMinBufferBytes> roomy;
    leftover_.assign(roomy.data(), read_characters(roomy));
    if (leftover_.empty()) return 0;
  }
  const std::size_t count =
      leftover_.empty() ? read_characters(buffer) : leftover_.copy(buffer.data(), buffer.size());
  leftover_.erase(0, count);
  lines_.pass({buffer.data(), count});
  return count;
}

std::size_t TextDecoder::read_characters(std::span<char> buffer) {
  buffer = buffer.first(std::min(buffer.size(), kMaxStepBytes));
  return converter_ ? read_converted(buffer) : read_utf8(buffer);
}

std::size_t TextDecoder::read_utf8(std::span<char> buffer) {
  std::size_t filled = 0;
  while (true) {
    const std::size_t count = source_->read(buffer.subspan(filled));
    filled += count;
    if (filled == 0) return 0;
    const std::string_view text(buffer.data(), filled);
    const Utf8Prefix valid = valid_utf8_prefix(text);
    if (valid.length == 0 && valid.cut && count > 0) continue;
    source_->put_back(text.substr(valid.length));
    may_be_legacy_ &= valid.ascii;
    if (valid.length > 0) return valid.length;
    break;
  }
  if (!may_be_legacy_) refuse_text("UTF-8");
  options_.note(name() + ": line " + std::to_string(lines_.line()) +
                " is not UTF-8; reading it as Windows-1252 (--encoding NAME chooses another)");
  convert_from("WINDOWS-1252");
  return read_converted(buffer);
}

std::size_t TextDecoder::read_converted(std::span<char> buffer) {
  constexpr std::size_t kRawBytes = 16 << 10;
  while (true) {
    char* in = raw_.data();
    std::size_t in_left = raw_.size();
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    const bool invalid =
        iconv(converter_.get(), &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) &&
        errno == EILSEQ;
    raw_.erase(0, raw_.size() - in_left);
    if (out_left < buffer.size()) return buffer.size() - out_left;

    raw_.resize(in_left + kRawBytes);
    const std::size_t count = invalid ? 0 : source_->read(std::span(raw_).subspan(in_left));
    raw_.resize(in_left + count);
    if (count > 0) continue;
    if (!raw_.empty()) refuse_text(encoding_);
    // Some converters hold a character back, in case an accent follows.
    iconv(converter_.get(), nullptr, nullptr, &out, &out_left);
    return buffer.size() - out_left;
  }
}

void TextDecoder::refuse_text(const std::string& encoding) const {
  throw InputError(
      name(), lines_.line(),
      "the text is not valid " + encoding + "; name its encoding with --encoding NAME");
}

}  // namespace common
