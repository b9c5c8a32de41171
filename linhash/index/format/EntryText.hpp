#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "common/bytes/Bytes.hpp"

// Entries as lines of UTF-8: KEY<TAB>VALUE, with the escapes \t, \n, \r, \\ and \xHH. Whatever
// bytes an entry has, its line survives being read as text.

namespace linhash::index {

/// Zero if the eight bytes at `bytes` are all printable ASCII other than the backslash.
inline std::uint64_t suspects_at(const char* bytes) {
  constexpr std::uint64_t kOnes = 0x0101'0101'0101'0101;
  const auto word = common::load<std::uint64_t>(bytes);
  return (word | (word + kOnes) | (word - ' ' * kOnes) | ((word ^ ('\\' * kOnes)) - kOnes)) &
         (0x80 * kOnes);
}

/// A quick test, true of most text that needs no escape.
inline bool is_plain_ascii(std::string_view bytes) {
  if (bytes.size() < 8) return false;
  std::uint64_t suspects = suspects_at(bytes.data() + bytes.size() - 8);
  for (std::size_t at = 0; at + 8 < bytes.size() && suspects == 0; at += 8)
    suspects = suspects_at(bytes.data() + at);
  return suspects == 0;
}

/// The length of the longest start of `bytes` that needs no escape.
std::size_t plain_prefix(std::string_view bytes);
std::string escape_of(char byte);

/// Calls `write` with the escaped form of `bytes`, in pieces.
template <typename Write>
void write_escaped(std::string_view bytes, const Write& write) {
  if (is_plain_ascii(bytes)) return write(bytes);
  while (true) {
    const std::size_t plain = plain_prefix(bytes);
    write(bytes.substr(0, plain));
    if (plain == bytes.size()) return;
    write(escape_of(bytes[plain]));
    bytes.remove_prefix(plain + 1);
  }
}

struct EntryLine {
  std::string_view key;
  std::optional<std::string_view> value;  ///< All after the first tab, if there is one.
};

class EntryParser {
 public:
  /// The result lasts as long as `line`, and until the next call. Throws InputError.
  EntryLine parse(std::string_view line);

 private:
  std::string key_;
  std::string value_;
};

}  // namespace linhash::index
