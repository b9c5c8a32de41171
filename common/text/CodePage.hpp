#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "common/text/Converter.hpp"

namespace common {

/// An encoding such as Windows-1252 or KOI8-R: ASCII, and at most one character for each other
/// byte. Runs of ASCII are copied and the rest is looked up, which is many times faster than iconv.
class CodePage {
 public:
  /// Gives `byte`, which is not ASCII, a character. Returns false unless `utf8` is one character of
  /// two or three bytes, and no other byte has it.
  bool assign(unsigned char byte, std::string_view utf8);

  /// These are Converter::convert.
  Converter::Conversion to_utf8(std::string_view from, std::span<char> to) const;
  Converter::Conversion from_utf8(std::string_view from, std::span<char> to) const;

 private:
  struct Character {
    std::array<char, 3> utf8{};
    std::uint8_t size = 0;  ///< 0 if the byte has none.
  };

  std::array<Character, 256> characters_{};
  std::vector<char> bytes_;  ///< By code point; 0 where there is none.
};

}  // namespace common
