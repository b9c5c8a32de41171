#include "common/table/Field.hpp"

#include <algorithm>

#include "common/Error.hpp"

namespace common {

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

char* write_field(char* out, std::string_view value, char separator) {
  const auto is_special = [=](char c) {
    return c == separator || c == '"' || c == '\n' || c == '\r';
  };
  if (std::none_of(value.begin(), value.end(), is_special)) {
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

std::string separator_name(char separator) {
  if (separator == ',') return "comma";
  if (separator == ';') return "semicolon";
  if (separator == '\t') return "tab";
  return quote({&separator, 1});
}

}  // namespace common
