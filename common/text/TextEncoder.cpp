#include "common/text/TextEncoder.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "common/Error.hpp"
#include "common/compression/Compressor.hpp"
#include "common/text/Utf8.hpp"

namespace common {
namespace {

constexpr std::size_t kEncodeStepBytes = 16 << 10;

std::string_view first_character(std::string_view text) {
  std::size_t length = 1;
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;
  return text.substr(0, length);
}

}  // namespace

TextEncoder::TextEncoder(File& file, const Workspace& workspace, std::size_t compressor_bytes)
    : file_(file),
      threads_(workspace.threads),
      compressor_bytes_(compressor_bytes),
      undecided_(workspace) {}

TextEncoder::~TextEncoder() = default;

void TextEncoder::set_form(const TextForm& form) {
  if (!std::exchange(has_form_, true) && form.compression != Compression::kNone) {
    compressor_ =
        std::make_unique<Compressor>(file_, form.compression, threads_, compressor_bytes_);
  }
  if (form.encoding != form_.encoding) {
    converter_ = names_utf8(form.encoding)
                     ? nullptr
                     : std::make_unique<Converter>(form.encoding, Converter::Direction::kFromUtf8);
    round_trip_ = RoundTrip::if_needed(form.encoding, Converter::Direction::kToUtf8);
  }
  form_ = form;
}

void TextEncoder::write(std::string_view text) {
  if (!std::exchange(started_, true) && form_.has_mark) encode(kByteOrderMark);
  if (form_.basis != TextForm::Basis::kOnlyAscii) {
    undecided_.drain([this](std::string_view held) { encode(held); });
    return encode(text);
  }
  const Utf8Prefix valid = valid_utf8_prefix(text);
  if (undecided_.empty() && valid.ascii && valid.length == text.size()) return send(text);
  undecided_.append(text);
}

void TextEncoder::finish() {
  form_.basis = TextForm::Basis::kKnown;
  write("");
  if (!pending_.empty()) refuse(pending_);
  if (converter_) {
    std::array<char, 64> last;
    const std::string_view made(last.data(), converter_->finish(last));
    if (round_trip_ && !(round_trip_->survives("", made) && round_trip_->survives_end())) {
      refuse(round_trip_->lost());
    }
    send(made);
  }
  if (compressor_) compressor_->finish();
}

void TextEncoder::encode(std::string_view text) {
  if (!converter_) return send(text);
  std::array<char, kEncodeStepBytes> bytes;
  for (std::size_t at = 0; at < text.size(); at += kEncodeStepBytes) {
    pending_ += text.substr(at, kEncodeStepBytes);
    for (Converter::Conversion step{.consumed_bytes = 1};
         step.consumed_bytes > 0 && !pending_.empty();) {
      step = converter_->convert(pending_, bytes);
      const std::string_view made(bytes.data(), step.produced_bytes);
      if (round_trip_ && !round_trip_->survives({pending_.data(), step.consumed_bytes}, made)) {
        refuse(round_trip_->lost());
      }
      pending_.erase(0, step.consumed_bytes);
      if (step.is_invalid) refuse(pending_);
      send(made);
    }
  }
}

void TextEncoder::refuse(std::string_view text) const {
  throw InputError("cannot write " + file_.name() + " in the input's encoding: " + form_.encoding +
                   " has no " + quote(first_character(text)) +
                   "; write to a new file, without --keep-format");
}

void TextEncoder::send(std::string_view bytes) {
  if (bytes.empty()) return;
  if (compressor_) return compressor_->write(bytes);
  file_.write(bytes);
}

}  // namespace common
