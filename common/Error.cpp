#include "common/Error.hpp"

namespace common {

std::string printable(std::string_view text) {
  constexpr std::size_t kMaxShownBytes = 200;
  constexpr std::string_view kHexDigits = "0123456789abcdef";
  std::string shown;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool inside_character = (byte & 0xC0) == 0x80;
    if (shown.size() >= kMaxShownBytes + (inside_character ? 3 : 0)) return shown + "...";
    if (byte < ' ' || byte == 0x7F) {
      shown += {'\\', 'x', kHexDigits[byte >> 4], kHexDigits[byte & 15]};
    } else {
      shown += c;
    }
  }
  return shown;
}

}  // namespace common
