#include "linhash/malh/ValueHash.hpp"

#include <array>

#include "common/bytes/Bytes.hpp"

namespace linhash::malh {
namespace {

using Word = std::uint32_t;

void mix_round(Word& x, Word& y, Word z, int rotation) {
  x = (x - y) ^ common::rotated_left(y, rotation);
  y += z;
}

void final_round(Word& x, Word y, int rotation) { x = (x ^ y) - common::rotated_left(y, rotation); }

/// Up to four bytes from `at` on, as a little-endian word.
Word word_at(std::string_view bytes, std::size_t at) {
  if (at + 4 <= bytes.size()) return common::load<Word>(bytes.data() + at);
  Word word = 0;
  for (std::size_t i = bytes.size(); i > at; --i) {
    word = word << 8 | static_cast<unsigned char>(bytes[i - 1]);
  }
  return word;
}

}  // namespace

std::uint32_t hash_value(std::string_view value) {
  Word a = 0x9E3779B9;
  Word b = a;
  Word c = 3923095;
  for (; value.size() >= 12; value.remove_prefix(12)) {
    a += word_at(value, 0);
    b += word_at(value, 4);
    c += word_at(value, 8);
    mix_round(a, c, b, 4);
    mix_round(b, a, c, 6);
    mix_round(c, b, a, 8);
    mix_round(a, c, b, 16);
    mix_round(b, a, c, 19);
    mix_round(c, b, a, 4);
  }
  a += word_at(value, 0);
  b += word_at(value, 4);
  c += word_at(value, 8) << 8;
  final_round(c, b, 14);
  final_round(a, c, 11);
  final_round(b, a, 25);
  final_round(c, b, 16);
  final_round(a, c, 4);
  final_round(b, a, 14);
  final_round(c, b, 24);
  return c;
}

void append_hash_line(std::string& out, std::string_view text, std::uint32_t hash) {
  std::array<char, 4 * 9> digits;
  for (std::size_t i = 0, bit = 32; i < digits.size(); ++i) {
    digits[i] = i % 9 == 8 ? ' ' : static_cast<char>('0' + (hash >> --bit & 1));
  }
  digits.back() = '\n';
  out.append("hash(").append(text).append(") = ").append(digits.data(), digits.size());
}

}  // namespace linhash::malh
