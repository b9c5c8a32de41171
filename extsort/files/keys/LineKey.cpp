#include "extsort/files/keys/LineKey.hpp"

#include <algorithm>
#include <charconv>

#include "common/Error.hpp"
#include "common/bytes/Ascii.hpp"
#include "common/cells/NaturalKey.hpp"
#include "extsort/files/keys/KeyEncoding.hpp"
#include "extsort/files/keys/Md5.hpp"

namespace extsort::files {
namespace {

constexpr std::string_view kLetters = "bdfghiMnRrV";
constexpr std::string_view kForm = "a key is FIELD[.CHAR][bdfghiMnRrV][,FIELD[.CHAR][bdfghiMnRrV]]";

/// A count that is too large to hold is past any line, and so is this.
constexpr std::size_t kFar = std::string_view::npos / 2;

std::optional<std::size_t> take_count_if_any(std::string_view& text) {
  text = skip_blanks(text);
  common::take(text, '+');
  const std::string_view digits = common::take_digits(text);
  if (digits.empty()) return std::nullopt;
  std::size_t count = kFar;
  std::from_chars(digits.data(), digits.data() + digits.size(), count);
  return std::min(count, kFar);
}

std::size_t take_count(std::string_view& text) {
  const std::optional<std::size_t> count = take_count_if_any(text);
  if (!count) throw common::UsageError(std::string(kForm));
  return *count;
}

/// FIELD[.CHAR][LETTERS]: how many fields and characters to skip.
struct OldPosition {
  std::size_t fields;
  std::size_t characters;
  std::string letters;
};

std::optional<OldPosition> read_old_position(std::string_view text) {
  const std::optional<std::size_t> fields = take_count_if_any(text);
  const std::optional<std::size_t> characters =
      common::take(text, '.') ? take_count_if_any(text) : 0;
  if (!fields || !characters || text.find_first_not_of(kLetters) != std::string_view::npos) {
    return std::nullopt;
  }
  return OldPosition{*fields, *characters, std::string(text)};
}

void append_random_key(common::Buffer& key, std::string_view text, const KeyRules& rules) {
  const std::size_t start = key.size();
  key.append(rules.salt);
  rules.locale.append_hashed_form(key, text);
  const auto digest = md5(key.view().substr(start));
  key.end_at(std::copy(digest.begin(), digest.end(), key.data() + start));
}

std::size_t skip_characters(std::string_view line, std::size_t at, bool blanks_first,
                            std::size_t count) {
  while (blanks_first && at < line.size() && is_blank(line[at])) ++at;
  return at + std::min(count, line.size() - at);
}

}  // namespace

LineKey::LineKey(std::string_view definition) {
  const std::string shown = common::quote(definition);
  try {
    start_ = take_position(definition, false);
    if (common::take(definition, ',')) end_ = take_position(definition, true);
    if (!definition.empty()) throw common::UsageError(std::string(kForm));
  } catch (const common::UsageError& error) {
    throw common::UsageError(shown + ": " + error.what());
  }
}

std::optional<std::string> LineKey::convert_obsolete_form(std::string_view start,
                                                          std::optional<std::string_view> end) {
  const std::optional<OldPosition> from = read_old_position(start);
  if (!from) return std::nullopt;
  const auto spell = [](std::size_t field, std::size_t character, const std::string& letters) {
    return std::to_string(field) + '.' + std::to_string(character) + letters;
  };
  const std::string key = spell(from->fields + 1, from->characters + 1, from->letters);
  if (!end) return key;
  const std::optional<OldPosition> to = read_old_position(*end);
  if (!to) {
    throw common::UsageError(common::quote('-' + std::string(*end)) +
                             " is not the end of a key, -FIELD[.CHAR][bdfghiMnRrV]");
  }
  const bool ends_with_a_field = to->characters == 0 && to->fields > 0;
  return key + ',' + spell(to->fields + (ends_with_a_field ? 0 : 1), to->characters, to->letters);
}

LineKey::Position LineKey::take_position(std::string_view& definition, bool is_end) {
  Position position{.field = take_count(definition), .character = is_end ? 0U : 1U};
  if (common::take(definition, '.')) position.character = take_count(definition);
  if (position.field == 0 || (position.character == 0 && !is_end)) {
    throw common::UsageError("fields and characters count from 1");
  }
  for (; definition.find_first_of(kLetters) == 0; definition.remove_prefix(1)) {
    if (definition[0] == 'b') {
      (is_end ? options_.skip_end_blanks : options_.skip_start_blanks) = true;
    } else {
      set(definition[0]);
    }
  }
  return position;
}

void LineKey::set(char option) {
  switch (option) {
    case 'b':
      options_.skip_start_blanks = options_.skip_end_blanks = true;
      break;
    case 'd':
      options_.keep = Keep::kDictionary;
      break;
    case 'i':
      if (options_.keep == Keep::kAll) options_.keep = Keep::kPrintable;
      break;
    case 'f':
      options_.fold_case = true;
      break;
    case 'R':
      options_.random = true;
      break;
    case 'r':
      options_.reverse = true;
      break;
    default:
      (options_.type == 0 || options_.type == option ? options_.type : options_.conflicting_type) =
          option;
  }
}

void LineKey::complete(const LineKey& global, const Locale& locale) {
  if (options_ == Options()) options_ = global.options_;
  const char type = options_.type;
  const bool is_text = type == 0 || type == 'V';
  char other = options_.conflicting_type;
  if (!is_text && options_.random) other = 'R';
  if (!is_text && options_.keep != Keep::kAll)
    other = options_.keep == Keep::kDictionary ? 'd' : 'i';
  if (other != 0) {
    throw common::UsageError(std::string("-") + type + " and -" + other +
                             " cannot apply to the same key");
  }
  encoding_ = options_.random ? 'R' : type == 0 && locale.collates() ? 'L' : type;
  rewrites_ = options_.fold_case || options_.keep != Keep::kAll ||
              (!is_text && type != 'M' && locale.has_own_number_format());
}

bool LineKey::changes_order() const { return options_ != Options{.reverse = options_.reverse}; }

bool LineKey::reads_first_number(std::optional<char> separator) const {
  const bool cuts_numbers = separator && (*separator == '-' || common::is_digit(*separator));
  return options_.type == 'n' && start_.field == 1 && start_.character == 1 &&
         (!end_ || (end_->character == 0 && !cuts_numbers));
}

[[gnu::always_inline]] inline std::string_view LineKey::part_of(Fields& fields) const {
  const std::string_view line = fields.line();
  const std::size_t begin = skip_characters(line, fields.start_of(start_.field),
                                            options_.skip_start_blanks, start_.character - 1);
  std::size_t end = line.size();
  if (end_) {
    end = end_->character == 0 ? fields.end_of(end_->field)
                               : skip_characters(line, fields.start_of(end_->field),
                                                 options_.skip_end_blanks, end_->character);
  }
  return {line.data() + begin, std::max(begin, end) - begin};
}

void LineKey::rewrite(std::string_view text, const Locale& locale, common::Buffer& scratch) const {
  const auto is_kept = [&locale, keep = options_.keep](char c) {
    if (keep == Keep::kPrintable) return locale.is_printable(c);
    return keep == Keep::kAll || locale.is_alphanumeric(c) || is_blank(c);
  };
  const bool fold_case = options_.fold_case;
  scratch.clear();
  char* out = scratch.room_for(text.size());
  for (const char c : text) {
    *out = fold_case ? locale.to_upper(c) : c;
    out += is_kept(c) ? 1 : 0;
  }
  scratch.end_at(out);
  if (encoding_ == 'n' || encoding_ == 'h') locale.delocalize_decimal(scratch);
  if (encoding_ == 'g') locale.delocalize_general(scratch);
}

void LineKey::append(common::Buffer& key, Fields& line, const KeyRules& rules,
                     KeyScratch& scratch) const {
  std::string_view text = part_of(line);
  if (rewrites_) {
    rewrite(text, rules.locale, scratch.text);
    text = scratch.text.view();
  }
  const std::size_t start = key.size();
  switch (encoding_) {
    case 'n':
      append_numeric_key(key, text);
      break;
    case 'g':
      append_general_numeric_key(key, text);
      break;
    case 'h':
      append_human_numeric_key(key, text);
      break;
    case 'M':
      key.append(rules.locale.month_of(text));
      break;
    case 'V':
      common::append_natural_key(key, text);
      break;
    case 'R':
      append_random_key(key, text, rules);
      break;
    case 'L':
      return scratch.collated.append(key, text, options_.reverse);
    default:
      append_text_key(key, text);
  }
  if (options_.reverse) common::invert_key(key, start);
}

}  // namespace extsort::files
