#pragma once

#include <cstdint>
#include <string_view>

#include "common/system/Buffer.hpp"

// Normalised keys. Each function appends bytes that compare, as bytes, the way the values should.
// No encoding is a prefix of another of its kind, so keys can follow one another, and inverting
// the bytes reverses the order.

namespace extsort::files {

/// Byte order.
void append_text_key(common::Buffer& key, std::string_view text);

/// `whole`.`fraction` times ten to the `exponent`. Padding must follow the digits.
struct Decimal {
  bool negative = false;
  std::string_view whole;
  std::string_view fraction;
  std::int64_t exponent = 0;
};

/// Exact order, at any length. The first byte is never 0x00 or 0xFF.
void append_decimal_key(common::Buffer& key, Decimal number);

/// The orders of GNU sort's -n, -h, -g, -M and -V. Each takes any text; padding must follow it.
void append_numeric_key(common::Buffer& key, std::string_view text);
void append_human_numeric_key(common::Buffer& key, std::string_view text);
void append_general_numeric_key(common::Buffer& key, std::string_view text);
void append_month_key(common::Buffer& key, std::string_view text);
void append_version_key(common::Buffer& key, std::string_view text);

/// Reverses the order of what `key` holds from offset `from` on.
inline void invert_key(common::Buffer& key, std::size_t from) {
  char* const end = key.data() + key.size();
  for (char* at = key.data() + from; at < end; ++at) *at = static_cast<char>(~*at);
}

/// What separates the fields of a line without -t. A newline can be inside a line under -z.
constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\n'; }

constexpr std::string_view skip_blanks(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  return text;
}

/// Appends the low `size` bytes of `value`, most significant first.
inline void append_big_endian(common::Buffer& key, std::uint64_t value, std::size_t size) {
  const std::uint64_t bytes = __builtin_bswap64(value << (64 - 8 * size));
  char* out = key.room_for(sizeof bytes);
  std::memcpy(out, &bytes, sizeof bytes);
  key.end_at(out + size);
}

}  // namespace extsort::files
