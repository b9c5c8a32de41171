#include "common/text/CodePage.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "common/bytes/ByteBlock.hpp"
#include "common/text/Utf8.hpp"

namespace common {
namespace {

/// The size of the character that starts with `lead`, which is not ASCII.
std::size_t utf8_size(char lead) {
  return static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(lead)));
}

/// Of one character that is not ASCII.
std::size_t code_point_of(std::string_view utf8) {
  std::size_t point = static_cast<unsigned char>(utf8[0]) & (0x7FU >> utf8.size());
  for (const char c : utf8.substr(1)) point = point << 6 | (static_cast<unsigned char>(c) & 0x3FU);
  return point;
}

/// Copies ASCII, and has `convert_one(from, to)` convert each other character, until that takes
/// none.
template <typename ConvertOne>
Converter::Conversion convert_around_ascii(std::string_view from, std::span<char> to,
                                           ConvertOne convert_one) {
  std::size_t in = 0;
  std::size_t out = 0;
  while (in < from.size()) {
    const std::size_t room = std::min(from.size() - in, to.size() - out);
    if (room >= ByteBlock::kSize) {
      // All of a block is copied, but only its leading ASCII counts.
      const auto ascii =
          static_cast<std::size_t>(std::countr_zero(ByteBlock(&from[in]).non_ascii()));
      std::memcpy(&to[out], &from[in], ByteBlock::kSize);
      in += ascii;
      out += ascii;
      if (ascii == ByteBlock::kSize) continue;
    } else if ((from[in] & 0x80) == 0) {
      if (room == 0) break;
      to[out++] = from[in++];
      continue;
    }
    const Converter::Conversion one = convert_one(from.substr(in), to.subspan(out));
    if (one.consumed_bytes == 0) return {in, out, one.is_invalid};
    in += one.consumed_bytes;
    out += one.produced_bytes;
  }
  return {in, out};
}

}  // namespace

bool CodePage::assign(unsigned char byte, std::string_view utf8) {
  if (utf8.size() < 2 || utf8.size() > 3 || utf8_size(utf8[0]) != utf8.size()) return false;
  const std::size_t point = code_point_of(utf8);
  if (point >= bytes_.size()) bytes_.resize(point + 1);
  if (bytes_[point] != 0) return false;
  bytes_[point] = static_cast<char>(byte);
  Character& character = characters_[byte];
  character.size = static_cast<std::uint8_t>(utf8.copy(character.utf8.data(), utf8.size()));
  return true;
}

Converter::Conversion CodePage::to_utf8(std::string_view from, std::span<char> to) const {
  return convert_around_ascii(from, to, [this](std::string_view rest, std::span<char> room) {
    const auto& [utf8, size] = characters_[static_cast<unsigned char>(rest[0])];
    if (size == 0 || size > room.size()) return Converter::Conversion{.is_invalid = size == 0};
    std::memcpy(room.data(), utf8.data(), 2);
    room[size - 1U] = utf8[size - 1U];
    return Converter::Conversion{1, size};
  });
}

Converter::Conversion CodePage::from_utf8(std::string_view from, std::span<char> to) const {
  return convert_around_ascii(from, to, [this](std::string_view rest, std::span<char> room) {
    if (room.empty()) return Converter::Conversion{};
    const std::string_view utf8 = rest.substr(0, utf8_size(rest[0]));
    const std::size_t point = code_point_of(utf8);
    const char byte = point < bytes_.size() ? bytes_[point] : '\0';
    // Bytes that are no UTF-8, or are cut short, may come to a code point too.
    const Character& found = characters_[static_cast<unsigned char>(byte)];
    if (found.size != utf8.size() || utf8[0] != found.utf8[0] || utf8[1] != found.utf8[1] ||
        utf8.back() != found.utf8[found.size - 1U]) {
      const Utf8Prefix valid = valid_utf8_prefix(rest.substr(0, 4));
      return Converter::Conversion{.is_invalid = valid.length > 0 || !valid.cut};
    }
    room[0] = byte;
    return Converter::Conversion{utf8.size(), 1};
  });
}

}  // namespace common
