#include "common/text/Converter.hpp"

#include <array>
#include <cerrno>
#include <cstdint>

#include "common/Error.hpp"
#include "common/bytes/Ascii.hpp"
#include "common/text/CodePage.hpp"

namespace common {
namespace {

Converter::Conversion run_iconv(iconv_t converter, Converter::Direction direction,
                                std::string_view from, std::span<char> to) {
  char* in = const_cast<char*>(from.data());
  std::size_t in_left = from.size();
  char* out = to.data();
  std::size_t out_left = to.size();
  const std::size_t result = iconv(converter, &in, &in_left, &out, &out_left);
  const bool failed = result == static_cast<std::size_t>(-1);
  // Some C libraries substitute a similar character for one that is lacking, and count it.
  if (!failed && result > 0 && direction == Converter::Direction::kFromUtf8)
    return {.is_invalid = true};
  return {from.size() - in_left, to.size() - out_left, failed && errno == EILSEQ};
}

}  // namespace

bool names_utf8(std::string_view encoding) {
  return equal_ignoring_case(encoding, kUtf8) || equal_ignoring_case(encoding, "UTF8");
}

Converter::Converter(std::string_view encoding, Direction direction)
    : direction_(direction), code_page_(find_code_page(encoding)) {
  if (code_page_) return;
  iconv_ = open(encoding, direction);
  // "UTF-16" and its like put a mark before their first character, wanted or not.
  if (direction == Direction::kFromUtf8 && to_upper(encoding[0]) == 'U') {
    std::array<char, 16> unwanted;
    convert("\n", unwanted);
  }
}

Converter::~Converter() = default;

Converter::Iconv Converter::open(std::string_view encoding, Direction direction) {
  const std::string name(encoding);
  iconv_t converter = direction == Direction::kToUtf8 ? iconv_open("UTF-8", name.c_str())
                                                      : iconv_open(name.c_str(), "UTF-8");
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    if (errno != EINVAL) throw IoError("load the encoding", name, errno);
    throw UsageError("unknown encoding " + quote(encoding) + "; iconv -l lists the names");
  }
  return Iconv(converter);
}

// A byte that starts a longer code, shifts a state or waits for an accent gives no character and no
// error. That rules an encoding out.
std::unique_ptr<CodePage> Converter::find_code_page(std::string_view encoding) {
  const Iconv decoder = open(encoding, Direction::kToUtf8);
  auto page = std::make_unique<CodePage>();
  for (unsigned code = 0; code < 256; ++code) {
    const auto byte = static_cast<char>(code);
    std::array<char, 16> room;
    const Conversion step = run_iconv(decoder.get(), Direction::kToUtf8, {&byte, 1}, room);
    std::string utf8(room.data(), step.produced_bytes);
    if (code < 0x80) {
      if (utf8 != std::string_view(&byte, 1)) return nullptr;
      continue;
    }
    if (step.is_invalid && encoding.ends_with("1252")) utf8 = {'\xC2', byte};
    const bool is_unassigned = utf8.empty() && step.is_invalid && step.consumed_bytes == 0;
    if (!is_unassigned && !page->assign(static_cast<unsigned char>(code), utf8)) return nullptr;
  }
  return page;
}

Converter::Conversion Converter::convert(std::string_view from, std::span<char> to) {
  if (!code_page_) return run_iconv(iconv_.get(), direction_, from, to);
  return direction_ == Direction::kToUtf8 ? code_page_->to_utf8(from, to)
                                          : code_page_->from_utf8(from, to);
}

std::size_t Converter::finish(std::span<char> to) {
  if (code_page_) return 0;
  char* out = to.data();
  std::size_t out_left = to.size();
  iconv(iconv_.get(), nullptr, nullptr, &out, &out_left);
  return to.size() - out_left;
}

}  // namespace common
