#include "common/text/Converter.hpp"

#include <array>
#include <cerrno>
#include <cstdint>

#include "common/Error.hpp"
#include "common/bytes/Ascii.hpp"

namespace common {
namespace {

constexpr std::array<std::string_view, 5> kUnassignedAsUtf8 = {"\xC2\x81", "\xC2\x8D", "\xC2\x8F",
                                                               "\xC2\x90", "\xC2\x9D"};

/// Converts one of these characters, if `from` starts with it.
Converter::Conversion convert_unassigned(std::string_view from, std::span<char> to, bool to_utf8) {
  for (const std::string_view character : kUnassignedAsUtf8) {
    const std::string_view before = to_utf8 ? character.substr(1) : character;
    const std::string_view after = to_utf8 ? character : character.substr(1);
    if (!from.starts_with(before)) continue;
    if (to.size() < after.size()) return {};
    return {before.size(), after.copy(to.data(), after.size())};
  }
  return {.is_invalid = true};
}

}  // namespace

bool names_utf8(std::string_view encoding) {
  return equal_ignoring_case(encoding, kUtf8) || equal_ignoring_case(encoding, "UTF8");
}

Converter::Converter(std::string_view encoding, Direction direction)
    : direction_(direction), is_windows_1252_(encoding.ends_with("1252")) {
  const std::string name(encoding);
  iconv_t converter = direction == Direction::kToUtf8 ? iconv_open("UTF-8", name.c_str())
                                                      : iconv_open(name.c_str(), "UTF-8");
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    if (errno != EINVAL) throw IoError("load the encoding", name, errno);
    throw UsageError("unknown encoding " + quote(encoding) + "; iconv -l lists the names");
  }
  converter_.reset(converter);
  // "UTF-16" and its like put a mark before their first character, wanted or not.
  if (direction == Direction::kFromUtf8 && to_upper(name[0]) == 'U') {
    std::array<char, 16> unwanted;
    convert("\n", unwanted);
  }
}

Converter::Conversion Converter::convert(std::string_view from, std::span<char> to) {
  char* in = const_cast<char*>(from.data());
  std::size_t in_left = from.size();
  char* out = to.data();
  std::size_t out_left = to.size();
  const std::size_t result = iconv(converter_.get(), &in, &in_left, &out, &out_left);
  const bool failed = result == static_cast<std::size_t>(-1);
  // Some C libraries substitute a similar character for one that is lacking, and count it.
  if (!failed && result > 0 && direction_ == Direction::kFromUtf8) return {.is_invalid = true};
  const Conversion step{from.size() - in_left, to.size() - out_left, failed && errno == EILSEQ};
  if (!step.is_invalid || !is_windows_1252_) return step;
  const Conversion more =
      convert_unassigned({in, in_left}, {out, out_left}, direction_ == Direction::kToUtf8);
  return {step.consumed_bytes + more.consumed_bytes, step.produced_bytes + more.produced_bytes,
          more.is_invalid};
}

std::size_t Converter::finish(std::span<char> to) {
  char* out = to.data();
  std::size_t out_left = to.size();
  iconv(converter_.get(), nullptr, nullptr, &out, &out_left);
  return to.size() - out_left;
}

}  // namespace common
