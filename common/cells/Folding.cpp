#include "common/cells/Folding.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "common/bytes/Ascii.hpp"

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
      points[count++] =
          (flags & UTF8PROC_CASEFOLD) != 0 && is_letter(text[0]) ? text[0] | 0x20 : text[0];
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

/// Appends nothing, and returns false, if it cannot do it.
bool append_folded_unicode(Buffer& out, std::string_view text) {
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

#else

bool append_folded_unicode(Buffer& /*out*/, std::string_view /*text*/) { return false; }

#endif

/// The size of the no-break space that starts `text`; 0 if there is none.
std::size_t no_break_space_size(std::string_view text) {
  if (text.starts_with("\u00A0")) return 2;
  return text.starts_with("\u202F") || text.starts_with("\u2007") ? 3 : 0;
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
