#pragma once

#include <string>
#include <string_view>

#include "common/system/Buffer.hpp"
#include "common/table/parse/Dialect.hpp"

// A field is a value as it is written in a table, with any quotes (RFC 4180).

namespace common {

/// The slow path of `value_of`.
std::string_view unquote(std::string_view field, Buffer& scratch);

/// The value of `field`: a part of it or, if it has doubled quotes, the new contents of `scratch`.
/// A field that goes on after its closing quote is all text.
inline std::string_view value_of(std::string_view field, Buffer& scratch) {
  return field.starts_with('"') ? unquote(field, scratch) : field;
}

/// Writes `value` as a field, in quotes if it needs them, and returns its end. That takes at most
/// twice its size and two bytes. Between tabs, only a quote at the start needs them.
/// Throws InputError if `dialect` cannot represent `value`.
char* write_field(char* out, std::string_view value, const Dialect& dialect);

inline void append_field(Buffer& out, std::string_view value, const Dialect& dialect) {
  out.end_at(write_field(out.room_for(2 * value.size() + 2), value, dialect));
}

/// Writes what stands between two fields, which is at most two bytes, and returns its end.
inline char* write_separator(char* out, const Dialect& dialect) {
  *out++ = dialect.separator;
  if (dialect.spacing == Dialect::Spacing::kAfterSeparator) *out++ = ' ';
  return out;
}

inline void append_separator(Buffer& out, const Dialect& dialect) {
  out.end_at(write_separator(out.room_for(2), dialect));
}

/// Writes the value of `field`, which is in `dialect`, and returns its end.
char* write_value(char* out, std::string_view field, const Dialect& dialect);

}  // namespace common
