#include "common/cells/Folding.hpp"

#ifdef TRIO_HAVE_UTF8PROC
#include <utf8proc.h>

#include <vector>
#endif

namespace common {
namespace {

/// Whether `text` is one character of Unicode's category Zs, a tab, or a space of no width.
bool is_one_space(std::string_view text) {
  if (text.size() < 3) return text == " " || text == "\t" || text == "\u00A0";
  if (text.starts_with("\xE2\x80") && static_cast<unsigned char>(text[2]) <= 0x8B) return true;
  return text == "\u202F" || text == "\u205F" || text == "\u3000" || text == "\u1680" ||
         text == "\uFEFF";
}

/// Appends nothing, and returns false, if it cannot do it.
bool append_folded_unicode([[maybe_unused]] Buffer& out, [[maybe_unused]] std::string_view text) {
#ifdef TRIO_HAVE_UTF8PROC
  constexpr auto kOptions = static_cast<utf8proc_option_t>(  // NOLINT(*EnumCastOutOfRange)
      UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
  std::vector<utf8proc_int32_t> points;
  auto count = static_cast<utf8proc_ssize_t>(text.size());
  // Given too little room, it says how much it needs. Encoding takes one more place.
  while (count >= std::ssize(points)) {
    points.resize(static_cast<std::size_t>(count) + 1);
    count = utf8proc_decompose(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                               std::ssize(text), points.data(), count, kOptions);
  }
  const utf8proc_ssize_t size =
      count < 0 ? count : utf8proc_reencode(points.data(), count, kOptions);
  if (size < 0) return false;
  out.append({reinterpret_cast<const char*>(points.data()), static_cast<std::size_t>(size)});
  return true;
#else
  return false;
#endif
}

}  // namespace

bool append_folded(Buffer& out, std::string_view text) {
  unsigned char all_bits = 0;
  for (const char c : text) all_bits |= static_cast<unsigned char>(c);
  const bool is_ascii = (all_bits & 0x80) == 0;
  if (!is_ascii && append_folded_unicode(out, text)) return true;
  char* end = out.room_for(text.size());
  for (const char c : text) *end++ = c >= 'A' && c <= 'Z' ? static_cast<char>(c + 0x20) : c;
  out.end_at(end);
  return is_ascii;
}

std::size_t leading_space_size(std::string_view text) {
  for (std::size_t size = 1; size <= 3 && size <= text.size(); ++size) {
    if (is_one_space(text.substr(0, size))) return size;
  }
  return 0;
}

std::size_t trailing_space_size(std::string_view text) {
  for (std::size_t size = 1; size <= 3 && size <= text.size(); ++size) {
    if (is_one_space(text.substr(text.size() - size))) return size;
  }
  return 0;
}

}  // namespace common
