#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

// Entries as lines of UTF-8: KEY<TAB>VALUE, with the escapes \t, \n, \r, \\ and \xHH. Whatever
// bytes an entry has, its line survives being read as text.

namespace linhash::index {

/// The length of the longest start of `bytes` that needs no escape.
std::size_t plain_prefix(std::string_view bytes);
std::string escape_of(char byte);

/// Passes the escaped form of `bytes` to `write`, in pieces.
template <typename Write>
void write_escaped(std::string_view bytes, const Write& write) {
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
