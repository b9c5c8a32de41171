#include "common/table/parse/Field.hpp"

#include <algorithm>

#include "common/Error.hpp"

namespace common {
namespace {

char* write_ordinary_field(char* out, std::string_view value, char separator) {
  const char inner_quote = separator == '\t' ? separator : '"';
  const auto is_special = [=](char c) {
    return c == separator || c == inner_quote || is_line_end(c);
  };
  if (!value.starts_with('"') && std::none_of(value.begin(), value.end(), is_special)) {
    return std::copy(value.begin(), value.end(), out);
  }
  *out++ = '"';
  for (const char c : value) {
    if (c == '"') *out++ = '"';
    *out++ = c;
  }
  *out++ = '"';
  return out;
}

}  // namespace

std::string_view unquote(std::string_view field, Buffer& scratch) {
  if (field.size() < 2 || !field.ends_with('"')) return field;
  const std::string_view inside = field.substr(1, field.size() - 2);
  if (inside.find('"') == std::string_view::npos) return inside;
  scratch.clear();
  char* out = scratch.room_for(inside.size());
  for (std::size_t i = 0; i < inside.size(); ++i) {
    *out++ = inside[i];
    if (inside[i] == '"' && (++i == inside.size() || inside[i] != '"')) return field;
  }
  scratch.end_at(out);
  return scratch.view();
}

char* write_field(char* out, std::string_view value, const Dialect& dialect) {
  if (dialect.is_ordinary()) return write_ordinary_field(out, value, dialect.separator);
  const bool is_aligned = dialect.spacing == Dialect::Spacing::kAligned;
  const auto ends_field = [&](char c) {
    return c == dialect.separator || is_line_end(c) || (is_aligned && c == '\t');
  };
  const auto is_special = [&](const char& c) {
    return ends_field(c) || (c == dialect.quote && (dialect.separator != '\t' || &c == &value[0]));
  };
  const bool is_like_padding =
      value.empty() ? is_aligned : dialect.spacing != Dialect::Spacing::kNone && value[0] == ' ';
  const bool quoted = dialect.quote && (dialect.is_comment(value) || is_like_padding ||
                                        std::any_of(value.begin(), value.end(), is_special));
  const auto refuse = [&value] {
    throw InputError("the value " + quote(value) +
                     " needs quotes, but the output keeps the form of an input that has none");
  };
  if (is_like_padding && !quoted) refuse();
  if (quoted) *out++ = *dialect.quote;
  for (std::size_t i = 0; i < value.size(); ++i) {
    const char c = value[i];
    if (!quoted && ends_field(c)) {
      if (!dialect.escape || !dialect.is_escapable(c)) refuse();
      *out++ = *dialect.escape;
    } else if (quoted && c == dialect.quote) {
      *out++ = dialect.escape.value_or(c);
    } else if (c == dialect.escape &&
               (i + 1 == value.size() || dialect.is_escapable(value[i + 1]))) {
      *out++ = c;
    }
    *out++ = c;
  }
  if (quoted) *out++ = *dialect.quote;
  return out;
}

char* write_value(char* out, std::string_view field, const Dialect& dialect) {
  char* const start = out;
  const bool quoted = !field.empty() && field[0] == dialect.quote;
  for (std::size_t i = quoted ? 1 : 0; i < field.size(); ++i) {
    const bool is_last = i + 1 == field.size();
    if (field[i] == dialect.escape && !is_last && dialect.is_escapable(field[i + 1])) {
      ++i;
    } else if (quoted && field[i] == dialect.quote) {
      if (is_last) break;
      if (field[++i] != dialect.quote) return std::copy(field.begin(), field.end(), start);
    }
    *out++ = field[i];
  }
  return out;
}

}  // namespace common
