#include "common/Error.hpp"

#include <algorithm>
#include <bit>

#include "common/bytes/Ascii.hpp"

namespace common {
namespace {

bool is_continuation(char c) { return (c & 0xC0) == 0x80; }

/// The length of the UTF-8 character that starts `text`; 1 for a stray byte.
std::size_t character_length(std::string_view text) {
  const auto length = static_cast<std::size_t>(std::countl_one(static_cast<std::uint8_t>(text[0])));
  const bool is_whole = length >= 2 && length <= std::min<std::size_t>(text.size(), 4) &&
                        std::all_of(&text[1], text.data() + length, is_continuation);
  return is_whole ? length : 1;
}

bool is_control(std::string_view character) {
  const auto last = static_cast<std::uint8_t>(character.back());
  if (character.size() > 1) return character[0] == '\xC2' && last < 0xA0;
  return (last < ' ' && last != '\t') || (last >= 0x7F && last < 0xA0);
}

}  // namespace

std::string escape_controls(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::string_view character = text.substr(0, character_length(text));
    text.remove_prefix(character.size());
    if (!is_control(character)) {
      shown += character;
      continue;
    }
    for (const char c : character) shown.append("\\x") += hex_of(c);
  }
  return shown;
}

std::string printable(std::string_view text) {
  constexpr std::size_t kMaxShownBytes = 200;

  std::string shown;
  while (!text.empty()) {
    if (shown.size() >= kMaxShownBytes) return shown + "...";
    const std::string_view character = text.substr(0, character_length(text));
    text.remove_prefix(character.size());
    shown += character == "\t" ? "\\x09" : escape_controls(character);
  }
  return shown;
}

}  // namespace common
