#include "common/Error.hpp"

#include "common/text/Ascii.hpp"

namespace common {

std::string printable(std::string_view text) {
  constexpr std::size_t kMaxShownBytes = 200;

  std::string shown;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool inside_character = (byte & 0xC0) == 0x80;
    if (shown.size() >= kMaxShownBytes + (inside_character ? 3 : 0)) return shown + "...";
    if (byte < ' ' || byte == 0x7F) {
      shown.append("\\x") += hex_of(c);
    } else {
      shown += c;
    }
  }
  return shown;
}

}  // namespace common
