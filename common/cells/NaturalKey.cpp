#include "common/cells/NaturalKey.hpp"

#include <array>

#include "common/bytes/Ascii.hpp"
#include "common/cells/KeyBytes.hpp"

namespace common {
namespace {

// In a version, a tilde comes before the end of a word, then letters, then all other bytes.
constexpr char kTilde = 1;
constexpr char kWordEnd = 2;
constexpr auto kVersionRanks = [] {
  std::array<char, 256> ranks{};
  int rank = kWordEnd;
  for (const bool letters : {true, false}) {
    for (std::size_t byte = 0; byte < ranks.size(); ++byte) {
      const auto c = static_cast<char>(byte);
      if (is_letter(c) == letters && !is_digit(c)) ranks[byte] = static_cast<char>(++rank);
    }
  }
  ranks['~'] = kTilde;
  return ranks;
}();

/// A version is words and numbers in turn. A missing number counts as 0.
void append_words_and_numbers(Buffer& key, std::string_view text) {
  constexpr std::size_t kLongNumber = 255;
  do {
    for (; !text.empty() && !is_digit(text.front()); text.remove_prefix(1)) {
      key.append(kVersionRanks[static_cast<unsigned char>(text.front())]);
    }
    key.append(kWordEnd);
    while (take(text, '0')) continue;
    const std::string_view digits = take_digits(text);
    key.append(static_cast<char>(std::min(digits.size(), kLongNumber)));
    if (digits.size() >= kLongNumber) append_big_endian(key, digits.size(), 4);
    key.append(digits);
  } while (!text.empty());
  key.append(kWordEnd);
}

/// `name` without suffixes such as ".tar.gz". Its first byte is never part of one.
std::string_view without_suffixes(std::string_view name) {
  const auto may_start = [](char c) { return is_letter(c) || c == '~'; };
  while (true) {
    std::size_t start = name.size();
    while (start > 0 && (may_start(name[start - 1]) || is_digit(name[start - 1]))) --start;
    if (start <= 1 || start == name.size() || name[start - 1] != '.' || !may_start(name[start])) {
      return name;
    }
    name = name.substr(0, start - 1);
  }
}

}  // namespace

void append_natural_key(Buffer& key, std::string_view text) {
  // First come "", "." and "..", then other hidden files.
  if (text.empty() || text == "." || text == "..")
    return key.append(static_cast<char>(text.size()));
  key.append(static_cast<char>(text.front() == '.' ? 3 : 4));
  append_words_and_numbers(key, without_suffixes(text));
  append_words_and_numbers(key, text);
}

}  // namespace common
