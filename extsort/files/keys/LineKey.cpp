#include "extsort/files/keys/LineKey.hpp"

#include <algorithm>
#include <charconv>

#include "common/Error.hpp"
#include "common/text/Ascii.hpp"
#include "extsort/files/keys/KeyEncoding.hpp"

namespace extsort::files {
namespace {

constexpr std::string_view kForm = "a key is FIELD[.CHAR][bdfghiMnrV][,FIELD[.CHAR][bdfghiMnrV]]";

std::size_t take_count(std::string_view& text) {
  const std::string_view digits = common::take_digits(text);
  if (digits.empty()) throw common::UsageError(std::string(kForm));
  std::size_t count = std::string_view::npos;  // Stays if it is too large: past any line.
  std::from_chars(digits.begin(), digits.end(), count);
  return count;
}

/// The end of the field that starts at `at`. Without a separator, a field is blanks and then
/// others.
std::size_t field_end(std::string_view line, std::size_t at, std::optional<char> separator) {
  if (separator) {
    while (at < line.size() && line[at] != *separator) ++at;
  } else {
    while (at < line.size() && is_blank(line[at])) ++at;
    while (at < line.size() && !is_blank(line[at])) ++at;
  }
  return at;
}

/// From the start of one field, the start of the field `count` later.
std::size_t skip_fields(std::string_view line, std::size_t at, std::size_t count,
                        std::optional<char> separator) {
  for (; count > 0 && at < line.size(); --count) {
    at = field_end(line, at, separator);
    if (separator && at < line.size()) ++at;
  }
  return at;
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
    if (definition.starts_with('R')) throw common::UsageError("random order (R) is not supported");
    if (!definition.empty()) throw common::UsageError(std::string(kForm));
  } catch (const common::UsageError& error) {
    throw common::UsageError(shown + ": " + error.what());
  }
}

LineKey::Position LineKey::take_position(std::string_view& definition, bool is_end) {
  Position position{.field = take_count(definition), .character = is_end ? 0U : 1U};
  if (common::take(definition, '.')) position.character = take_count(definition);
  if (position.field == 0 || (position.character == 0 && !is_end)) {
    throw common::UsageError("fields and characters count from 1");
  }
  for (; definition.find_first_of("bdfghiMnrV") == 0; definition.remove_prefix(1)) {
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
    case 'r':
      options_.reverse = true;
      break;
    default:
      (options_.type == 0 || options_.type == option ? options_.type : options_.conflicting_type) =
          option;
  }
}

void LineKey::complete(const LineKey& global) {
  if (options_ == Options()) options_ = global.options_;
  char other = options_.conflicting_type;
  if (options_.keep != Keep::kAll && options_.type != 0 && options_.type != 'V') {
    other = options_.keep == Keep::kDictionary ? 'd' : 'i';
  }
  if (other != 0) {
    throw common::UsageError(std::string("-") + options_.type + " and -" + other +
                             " cannot apply to the same key");
  }
}

bool LineKey::changes_order() const { return options_ != Options{.reverse = options_.reverse}; }

bool LineKey::reads_first_number(std::optional<char> separator) const {
  const bool cuts_numbers = separator && (*separator == '-' || common::is_digit(*separator));
  return options_.type == 'n' && start_.field == 1 && start_.character == 1 &&
         (!end_ || (end_->character == 0 && !cuts_numbers));
}

inline std::string_view LineKey::part_of(std::string_view line,
                                         std::optional<char> separator) const {
  const std::size_t field = skip_fields(line, 0, start_.field - 1, separator);
  const std::size_t begin =
      skip_characters(line, field, options_.skip_start_blanks, start_.character - 1);
  std::size_t end = line.size();
  if (end_) {
    end = end_->field >= start_.field
              ? skip_fields(line, field, end_->field - start_.field, separator)
              : skip_fields(line, 0, end_->field - 1, separator);
    end = end_->character == 0
              ? field_end(line, end, separator)
              : skip_characters(line, end, options_.skip_end_blanks, end_->character);
  }
  return {line.data() + begin, std::max(begin, end) - begin};
}

std::string_view LineKey::filtered(std::string_view text, common::Buffer& scratch) const {
  const auto is_kept = [keep = options_.keep](char c) {
    if (keep == Keep::kPrintable) return c >= ' ' && c <= '~';
    return keep == Keep::kAll || common::is_letter(c) || common::is_digit(c) || is_blank(c);
  };
  scratch.clear();
  char* out = scratch.room_for(text.size());
  for (const char c : text) {
    *out = options_.fold_case ? common::to_upper(c) : c;
    out += is_kept(c) ? 1 : 0;
  }
  scratch.end_at(out);
  return scratch.view();
}

void LineKey::append(common::Buffer& key, std::string_view line, std::optional<char> separator,
                     common::Buffer& scratch) const {
  std::string_view text = part_of(line, separator);
  if (options_.fold_case || options_.keep != Keep::kAll) text = filtered(text, scratch);
  const std::size_t start = key.size();
  switch (options_.type) {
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
      append_month_key(key, text);
      break;
    case 'V':
      append_version_key(key, text);
      break;
    default:
      append_text_key(key, text);
  }
  if (options_.reverse) invert_key(key, start);
}

}  // namespace extsort::files
