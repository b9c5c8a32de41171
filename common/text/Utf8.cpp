#include "common/text/Utf8.hpp"

#include <algorithm>
#include <cstdint>

#include "common/bytes/WideLoop.hpp"

namespace common {
namespace {

/// What a lead byte demands of its character.
struct LeadByte {
  std::size_t length = 0;  ///< 0 if no character starts so.
  unsigned second_min = 0x80;
  unsigned second_max = 0xBF;
};

LeadByte lead_byte(unsigned first) {
  if (first < 0xC2 || first > 0xF4) return {};
  if (first < 0xE0) return {.length = 2};
  if (first == 0xE0) return {.length = 3, .second_min = 0xA0};
  if (first == 0xED) return {.length = 3, .second_max = 0x9F};
  if (first < 0xF0) return {.length = 3};
  if (first == 0xF0) return {.length = 4, .second_min = 0x90};
  if (first == 0xF4) return {.length = 4, .second_max = 0x8F};
  return {.length = 4};
}

/// Goes through whole, valid characters from `at` on, until it has reached `stop`.
Utf8Prefix step_characters(std::string_view text, std::size_t at, std::size_t stop) {
  const auto byte = [text](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  while (at < std::min(stop, text.size())) {
    const LeadByte lead = byte(at) < 0x80 ? LeadByte{.length = 1} : lead_byte(byte(at));
    if (lead.length == 0) break;
    for (std::size_t i = 1; i < lead.length; ++i) {
      if (at + i == text.size()) return {.length = at, .cut = true};
      const unsigned next = byte(at + i);
      const bool fits =
          i == 1 ? next >= lead.second_min && next <= lead.second_max : (next & 0xC0) == 0x80;
      if (!fits) return {.length = at};
    }
    at += lead.length;
  }
  return {.length = at};
}

// Most text is checked a block at a time, by loops without branches, which become vector
// instructions. Only the ends, and a block that has an error, are checked character by character.
constexpr std::size_t kBlockBytes = 256;

bool is_ascii_block(const char* bytes) {
  std::uint8_t bits = 0;
  for (std::size_t i = 0; i < kBlockBytes; ++i) bits |= static_cast<std::uint8_t>(bytes[i]);
  return bits < 0x80;
}

/// Whether each byte may follow the three before it. These are the rules of `lead_byte`.
bool is_valid_block(const char* start) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(start) - 3;
  std::uint8_t errors = 0;
  for (std::size_t i = 0; i < kBlockBytes; ++i) {
    const std::uint8_t last = bytes[i + 2];
    const std::uint8_t byte = bytes[i + 3];
    const bool must_continue = (last >= 0xC0) | (bytes[i + 1] >= 0xE0) | (bytes[i] >= 0xF0);
    const bool continues = (byte & 0xC0) == 0x80;
    const bool starts_nothing = ((byte & 0xFE) == 0xC0) | (byte > 0xF4);
    const bool is_out_of_range =
        ((last == 0xE0) & (byte < 0xA0)) | ((last == 0xED) & (byte > 0x9F)) |
        ((last == 0xF0) & (byte < 0x90)) | ((last == 0xF4) & (byte > 0x8F));
    errors |=
        static_cast<std::uint8_t>((must_continue ^ continues) | starts_nothing | is_out_of_range);
  }
  return errors == 0;
}

std::size_t ascii_length(std::string_view text) {
  std::size_t at = 0;
  while (at + kBlockBytes <= text.size() && is_ascii_block(&text[at])) at += kBlockBytes;
  while (at < text.size() && (text[at] & 0x80) == 0) ++at;
  return at;
}

/// Goes on from `at`, which is at least 3, to the start of a character near the first error or the
/// end. All before `at`, and all before the result, is valid.
std::size_t skip_valid_blocks(std::string_view text, std::size_t at) {
  for (; at + kBlockBytes <= text.size(); at += kBlockBytes) {
    const bool is_ascii = (text[at - 1] & 0x80) == 0 && is_ascii_block(&text[at]);
    if (!is_ascii && !is_valid_block(&text[at])) break;
  }
  // The last character may not be whole.
  do --at;
  while ((text[at] & 0xC0) == 0x80);
  return at;
}

}  // namespace

Utf8Prefix valid_utf8_prefix(std::string_view text) {
  const std::size_t ascii = run_wide([text] { return ascii_length(text); });
  std::size_t at = step_characters(text, ascii, 3).length;
  if (at >= 3) at = run_wide([text, at] { return skip_valid_blocks(text, at); });
  Utf8Prefix prefix = step_characters(text, at, text.size());
  prefix.ascii = prefix.length == ascii;
  return prefix;
}

}  // namespace common
