#include "common/text/Utf8.hpp"

#include <bit>
#include <cstdint>

#include "common/text/ByteBlock.hpp"

namespace common {
namespace {

/// What a first byte demands of its character.
struct Shape {
  std::size_t length = 0;  ///< 0 if no character starts so.
  unsigned second_min = 0x80;
  unsigned second_max = 0xBF;
};

Shape shape_of(unsigned first) {
  if (first < 0xC2 || first > 0xF4) return {};
  if (first < 0xE0) return {.length = 2};
  if (first == 0xE0) return {.length = 3, .second_min = 0xA0};
  if (first == 0xED) return {.length = 3, .second_max = 0x9F};
  if (first < 0xF0) return {.length = 3};
  if (first == 0xF0) return {.length = 4, .second_min = 0x90};
  if (first == 0xF4) return {.length = 4, .second_max = 0x8F};
  return {.length = 4};
}

}  // namespace

Utf8Prefix valid_utf8_prefix(std::string_view text) {
  const auto byte = [text](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  bool ascii = true;
  std::size_t at = 0;
  while (at < text.size()) {
    if (byte(at) < 0x80) {
      const std::uint64_t high = ByteBlock(text.data() + at, text.size() - at).non_ascii();
      if (high == 0) {
        at += ByteBlock::kSize;
        continue;
      }
      at += static_cast<std::size_t>(std::countr_zero(high));
    }
    const Shape shape = shape_of(byte(at));
    if (shape.length == 0) return {.length = at, .ascii = ascii};
    for (std::size_t i = 1; i < shape.length; ++i) {
      if (at + i == text.size()) return {.length = at, .ascii = ascii, .cut = true};
      const unsigned next = byte(at + i);
      const bool fits =
          i == 1 ? next >= shape.second_min && next <= shape.second_max : (next & 0xC0) == 0x80;
      if (!fits) return {.length = at, .ascii = ascii};
    }
    at += shape.length;
    ascii = false;
  }
  return {.length = text.size(), .ascii = ascii};
}

}  // namespace common
