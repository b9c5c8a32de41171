#include "extsort/files/keys/Locale.hpp"

#include <ctype.h>
#include <langinfo.h>
#include <locale.h>
#include <string.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include <algorithm>
#include <cstdlib>
#include <new>
#include <utility>

#include "common/Error.hpp"
#include "common/bytes/Ascii.hpp"
#include "extsort/files/keys/KeyEncoding.hpp"

namespace extsort::files {
namespace {

std::optional<char> single_byte(std::string_view text) {
  return text.size() == 1 ? std::optional(text[0]) : std::nullopt;
}

std::string collation_of_environment() {
  for (const char* variable : {"LC_ALL", "LC_COLLATE", "LANG"}) {
    const char* name = std::getenv(variable);
    if (name != nullptr && *name != '\0') return name;
  }
  return "C";
}

}  // namespace

struct Locale::Handle {
  explicit Handle(const std::string& name) : locale(newlocale(LC_ALL_MASK, name.c_str(), {})) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() {
    if (exists()) freelocale(locale);
  }

  bool exists() const { return locale != locale_t{}; }
  std::string_view item(nl_item which) const { return nl_langinfo_l(which, locale); }

  locale_t locale;
};

Locale::Locale() : Locale(std::make_shared<Handle>("C"), "C") {}

Locale Locale::named(const std::string& name) {
  auto handle = std::make_shared<Handle>(name);
  if (name.empty() || !handle->exists()) {
    throw common::UsageError(common::quote(name) +
                             " is not a locale of this machine; locale -a lists them");
  }
  return {std::move(handle), name};
}

Locale Locale::of_environment() {
  auto handle = std::make_shared<Handle>("");
  return handle->exists() ? Locale(std::move(handle), collation_of_environment()) : Locale();
}

Locale::Locale(std::shared_ptr<const Handle> handle, std::string collation_name)
    : handle_(std::move(handle)),
      collation_name_(std::move(collation_name)),
      is_c_(collation_name_ == "C" || collation_name_ == "POSIX"),
      collates_(!is_c_ && !collation_name_.starts_with("C.")) {
  if (!handle_->exists()) throw std::bad_alloc();
  decimal_point_ = single_byte(handle_->item(RADIXCHAR)).value_or('.');
  thousands_separator_ = single_byte(handle_->item(THOUSEP));
  for (std::size_t byte = 0; byte < upper_.size(); ++byte) {
    const auto c = static_cast<int>(byte);
    upper_[byte] = static_cast<char>(toupper_l(c, handle_->locale));
    printable_[byte] = isprint_l(c, handle_->locale) != 0;
    alphanumeric_[byte] = isalnum_l(c, handle_->locale) != 0;
  }
  for (std::size_t month = 0; month < months_.size(); ++month) {
    for (const char c : handle_->item(ABMON_1 + static_cast<nl_item>(month))) {
      if (!is_blank(c)) months_[month] += to_upper(c);
    }
  }
}

void Locale::require_utf8() const {
  if (!collates_) return;
  const Handle collation(collation_name_);
  if (!collation.exists() || collation.item(CODESET) == "UTF-8") return;
  throw common::UsageError(
      "the locale " + common::quote(collation_name_) + " is for " +
      std::string(collation.item(CODESET)) + ", and the text is read as UTF-8; give --locale " +
      collation_name_.substr(0, collation_name_.find_first_of(".@")) + ".UTF-8");
}

void Locale::append_transformed(common::Buffer& out, const char* text) const {
  // Too little room costs a second pass, and glibc takes about seven bytes for a letter.
  std::size_t room = 10 * std::min<std::size_t>(strlen(text), 1 << 16) + 16;
  while (true) {
    char* const at = out.room_for(room);
    const std::size_t size = strxfrm_l(at, text, room, handle_->locale) + 1;
    if (size <= room) return out.end_at(at + size);
    room = size;
  }
}

void Locale::append_first_level(common::Buffer& key, const char* text) const {
  const std::size_t start = key.size();
  append_transformed(key, text);
  // The byte 1 ends a level. As no byte is less, to cut there never puts two texts the wrong way
  // round.
  key.end_at(std::find(key.data() + start, key.data() + key.size() - 1, '\1'));
  key.append('\0');
}

// The C library collates only up to a zero byte, so these two take the text piece by piece.

int Locale::collate(std::string_view a, std::string_view b) const {
  while (a != b) {
    if (const int order = strcoll_l(a.data(), b.data(), handle_->locale)) return order;
    const std::size_t a_end = a.find('\0');
    const std::size_t b_end = b.find('\0');
    const bool a_goes_on = a_end != std::string_view::npos;
    const bool b_goes_on = b_end != std::string_view::npos;
    if (!a_goes_on || !b_goes_on) return a_goes_on - b_goes_on;
    a.remove_prefix(a_end + 1);
    b.remove_prefix(b_end + 1);
  }
  return 0;
}

void Locale::append_hashed_form(common::Buffer& out, std::string_view text) const {
  if (is_c_) return out.append(text);
  const std::string pieces(text);
  for (std::size_t at = 0; at < pieces.size(); at += strlen(&pieces[at]) + 1) {
    append_transformed(out, &pieces[at]);
  }
}

char Locale::month_of(std::string_view text) const {
  text = skip_blanks(text);
  const auto matches = [this](char capital, char c) { return capital == to_upper(c); };
  std::size_t found = 0;
  std::size_t longest = 0;
  for (std::size_t month = 0; month < months_.size(); ++month) {
    const std::string& name = months_[month];
    if (name.size() > longest && name.size() <= text.size() &&
        std::equal(name.begin(), name.end(), text.begin(), matches)) {
      found = month + 1;
      longest = name.size();
    }
  }
  return static_cast<char>(found);
}

void Locale::delocalize_decimal(common::Buffer& text) const {
  std::string_view rest = skip_blanks(text.view());
  char* out = text.data();
  if (common::take(rest, '-')) *out++ = '-';
  // Separators count for nothing wherever they stand, but only a number that has each of them
  // between two digits keeps its unit.
  bool after_digit = false;
  bool keeps_unit = true;
  bool after_separator = false;
  for (; !rest.empty(); rest.remove_prefix(1)) {
    if (common::is_digit(rest[0])) {
      *out++ = rest[0];
    } else if (rest[0] == thousands_separator_) {
      keeps_unit = keeps_unit && after_digit;
    } else {
      break;
    }
    after_digit = common::is_digit(rest[0]);
    after_separator = !after_digit;
  }
  if (common::take(rest, decimal_point_)) {
    *out++ = '.';
    for (const char digit : common::take_digits(rest)) *out++ = digit;
  }
  if (keeps_unit && !after_separator && !rest.empty() && common::is_letter(rest[0])) {
    *out++ = rest[0];
  }
  text.end_at(out);
}

void Locale::delocalize_general(common::Buffer& text) const {
  std::transform(text.data(), text.data() + text.size(), text.data(), [this](char c) {
    return c == decimal_point_ ? '.' : c == '.' ? decimal_point_ : c;
  });
}

}  // namespace extsort::files
