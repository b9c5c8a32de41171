#include "linhash/index/format/EntryText.hpp"

#include <charconv>
#include <cstdint>

#include "common/Error.hpp"
#include "common/bytes/Ascii.hpp"
#include "common/text/Utf8.hpp"

namespace linhash::index {
namespace {

constexpr std::string_view kNamedBytes = "\t\n\r\\";
constexpr std::string_view kNames = "tnr\\";
/// At the start of a file, a reader would drop it.
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// The length of the character that starts `bytes`; 0 if its first byte needs an escape.
std::size_t plain_character(std::string_view bytes) {
  const auto first = static_cast<unsigned char>(bytes[0]);
  if (first < 0x80) return first >= ' ' && first != 0x7F && first != '\\' ? 1 : 0;
  if (bytes.starts_with(kByteOrderMark)) return 0;
  return common::valid_utf8_prefix(bytes.substr(0, first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4)).length;
}

std::string_view unescape(std::string_view text, std::string& bytes) {
  bytes.clear();
  for (std::size_t at = text.find('\\'); at != std::string_view::npos; at = text.find('\\')) {
    bytes.append(text.substr(0, at));
    const std::string_view escape = text.substr(at, text.substr(at).starts_with("\\x") ? 4 : 2);
    const char* end = escape.data() + escape.size();
    unsigned char byte = 0;
    if (escape.size() == 2 && kNames.find(escape[1]) != std::string_view::npos) {
      bytes += kNamedBytes[kNames.find(escape[1])];
    } else if (escape.size() == 4 && std::from_chars(end - 2, end, byte, 16).ptr == end) {
      bytes += static_cast<char>(byte);
    } else {
      const std::string_view shown = escape.substr(0, common::valid_utf8_prefix(escape).length);
      throw common::InputError(
          common::quote(shown) +
          R"( is not one of the escapes \t \n \r \xHH; write a backslash as \\)");
    }
    text.remove_prefix(at + escape.size());
  }
  return bytes.append(text);
}

}  // namespace

std::size_t plain_prefix(std::string_view bytes) {
  std::size_t at = 0;
  while (at < bytes.size()) {
    if (bytes.size() - at >= 8 && suspects_at(&bytes[at]) == 0) {
      at += 8;
    } else if (const std::size_t length = plain_character(bytes.substr(at))) {
      at += length;
    } else {
      break;
    }
  }
  return at;
}

std::string escape_of(char byte) {
  if (const std::size_t named = kNamedBytes.find(byte); named != std::string_view::npos) {
    return {'\\', kNames[named]};
  }
  return std::string("\\x").append(common::hex_of(byte));
}

EntryLine EntryParser::parse(std::string_view line) {
  const std::size_t tab = line.find('\t');
  EntryLine entry{line.substr(0, tab)};
  if (tab != std::string_view::npos) entry.value = line.substr(tab + 1);
  if (line.find('\\') != std::string_view::npos) {
    entry.key = unescape(entry.key, key_);
    if (entry.value) entry.value = unescape(*entry.value, value_);
  }
  return entry;
}

}  // namespace linhash::index
