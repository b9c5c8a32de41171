#include "common/cells/Folding.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "common/bytes/Bytes.hpp"
#include "common/cells/Digits.hpp"

#ifdef TRIO_HAVE_UTF8PROC
#include <utf8proc.h>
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

char in_lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 0x20) : c; }

/// Moves the ASCII start of `text` to `to`, in lower case. Returns the copy's end.
char* take_ascii_in_lower_case(char* to, std::string_view& text) {
  constexpr std::uint64_t kTopBits = 0x80 * kEachByte;
  for (; text.size() >= 8; text.remove_prefix(8), to += 8) {
    const auto word = load<std::uint64_t>(text.data());
    if ((word & kTopBits) != 0) break;
    // One sum sets a byte's top bit from 'A' on, and the other after 'Z'.
    const std::uint64_t capitals =
        (word + (0x80 - 'A') * kEachByte) ^ (word + (0x7F - 'Z') * kEachByte);
    store(to, word | (capitals & kTopBits) >> 2);
  }
  for (; !text.empty() && (text[0] & 0x80) == 0; text.remove_prefix(1))
    *to++ = in_lower_case(text[0]);
  return to;
}

/// What a character folds to. A size of 0 means that this depends on its neighbours, or is unknown.
struct FoldedCharacter {
  std::array<char, 7> bytes;
  std::uint8_t size;
};

#ifdef TRIO_HAVE_UTF8PROC

using CodePoints = std::vector<utf8proc_int32_t>;

/// Unicode's canonical ordering. That of utf8proc takes quadratic time in a run of marks.
void order_marks(std::span<utf8proc_int32_t> points) {
  const auto combining_class = [](utf8proc_int32_t point) {
    constexpr utf8proc_int32_t kFirstMark = 0x300;
    return point < kFirstMark ? 0 : utf8proc_get_property(point)->combining_class;
  };
  for (auto begin = points.begin(); begin != points.end();) {
    const auto end = std::ranges::find(begin, points.end(), 0, combining_class);
    if (end - begin > 1) std::ranges::stable_sort(begin, end, {}, combining_class);
    begin = end == points.end() ? end : end + 1;
  }
}

/// `text` in the normal form that `flags` ask for, stored in `points`. Fails if it is not UTF-8.
std::optional<std::string_view> normalized(std::string_view text, int flags, CodePoints& points) {
  const auto options = static_cast<utf8proc_option_t>(flags);  // NOLINT(*EnumCastOutOfRange)
  constexpr utf8proc_ssize_t kMostPointsPerCharacter = 18;
  std::size_t count = 0;
  while (!text.empty()) {
    if (points.size() <= count + kMostPointsPerCharacter) {
      points.resize(count + text.size() + kMostPointsPerCharacter + 1);  // Encoding takes one more.
    }
    if ((text[0] & 0x80) == 0) {
      const char ascii = (flags & UTF8PROC_CASEFOLD) != 0 ? in_lower_case(text[0]) : text[0];
      points[count++] = static_cast<unsigned char>(ascii);
      text.remove_prefix(1);
      continue;
    }
    utf8proc_int32_t point = 0;
    const utf8proc_ssize_t bytes = utf8proc_iterate(
        reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &point);
    if (bytes < 0) return std::nullopt;
    text.remove_prefix(static_cast<std::size_t>(bytes));
    count += static_cast<std::size_t>(
        utf8proc_decompose_char(point, &points[count], kMostPointsPerCharacter, options, nullptr));
  }
  order_marks(std::span(points).first(count));
  const utf8proc_ssize_t size =
      utf8proc_reencode(points.data(), static_cast<utf8proc_ssize_t>(count), options);
  return std::string_view(reinterpret_cast<const char*>(points.data()),
                          static_cast<std::size_t>(size));
}

/// Whether `text` may have U+0345, alone or within a letter from U+1F80 to U+1FFF.
bool may_have_iota_subscript(std::string_view text) {
  const auto has = [&](std::string_view bytes) {
    return text.find(bytes) != std::string_view::npos;
  };
  return has("\u0345") || has("\xE1\xBE") || has("\xE1\xBF");
}

/// Folds any text. Appends nothing, and returns false, if it is not UTF-8.
bool append_normalized(Buffer& out, std::string_view text) {
  CodePoints decomposed;
  CodePoints folded;
  std::optional<std::string_view> result = text;
  // Unicode's canonical caseless match (D145) decomposes before it folds. That matters only for
  // the iota subscript, a mark that folds to a letter and so has to be put in its place first.
  if (may_have_iota_subscript(text)) result = normalized(text, UTF8PROC_DECOMPOSE, decomposed);
  if (result)
    result = normalized(*result, UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD, folded);
  if (result) out.append(*result);
  return result.has_value();
}

std::vector<FoldedCharacter> fold_two_byte_characters() {
  constexpr utf8proc_int32_t kEndOfTwoBytes = 0x800;
  std::vector<FoldedCharacter> table(kEndOfTwoBytes);
  Buffer folded;
  for (utf8proc_int32_t point = 0x80; point < kEndOfTwoBytes; ++point) {
    if (utf8proc_get_property(point)->combining_class != 0) continue;
    const std::array bytes = {static_cast<char>(0xC0 | point >> 6),
                              static_cast<char>(0x80 | (point & 0x3F))};
    folded.clear();
    append_normalized(folded, {bytes.data(), bytes.size()});
    FoldedCharacter& entry = table[static_cast<std::size_t>(point)];
    if (folded.size() > entry.bytes.size()) continue;
    entry.size = static_cast<std::uint8_t>(folded.view().copy(entry.bytes.data(), folded.size()));
  }
  return table;
}

/// For the character at the start of `text`, which is not ASCII.
FoldedCharacter fold_first_character(std::string_view text) {
  static const std::vector<FoldedCharacter> kTable = fold_two_byte_characters();
  if (text.size() < 2 || (text[0] & 0xE0) != 0xC0 || (text[1] & 0xC0) != 0x80) return {};
  return kTable[static_cast<std::size_t>((text[0] & 0x1F) << 6 | (text[1] & 0x3F))];
}

#else

bool append_normalized(Buffer& /*out*/, std::string_view /*text*/) { return false; }
FoldedCharacter fold_first_character(std::string_view /*text*/) { return {}; }

#endif

/// Among the characters of one or two bytes (Latin, Greek, Cyrillic and more), only combining marks
/// compose with a neighbour. So text without those folds character by character, through a table.
/// Appends nothing, and returns false, for other text.
bool append_folded_by_character(Buffer& out, std::string_view text) {
  const std::size_t start = out.size();
  while (true) {
    out.end_at(take_ascii_in_lower_case(out.room_for(text.size()), text));
    if (text.empty()) return true;
    const FoldedCharacter folded = fold_first_character(text);
    if (folded.size == 0) break;
    char* const room = out.room_for(sizeof folded);
    store(room, folded);
    out.end_at(room + folded.size);
    text.remove_prefix(2);
  }
  out.end_at(out.data() + start);
  return false;
}

/// The size of the no-break space that starts `text`; 0 if there is none.
std::size_t no_break_space_size(std::string_view text) {
  if (text.starts_with("\u00A0")) return 2;
  return text.starts_with("\u202F") || text.starts_with("\u2007") ? 3 : 0;
}

}  // namespace

bool append_folded(Buffer& out, std::string_view text) {
  if (append_folded_by_character(out, text) || append_normalized(out, text)) return true;
  out.end_at(std::ranges::transform(text, out.room_for(text.size()), in_lower_case).out);
  return false;
}

std::string_view with_plain_spaces(std::string_view text, Buffer& scratch) {
  if (!may_have_no_break_space(text)) return text;
  scratch.clear();
  while (!text.empty()) {
    const std::size_t size = no_break_space_size(text);
    scratch.append(size > 0 ? ' ' : text[0]);
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return scratch.view();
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
