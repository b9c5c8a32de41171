#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

// For putting numbers into sentences.

namespace common {

/// Texts and integers, joined.
template <typename... Parts>
std::string concat(const Parts&... parts) {
  std::string text;
  const auto append = [&text]<typename Part>(const Part& part) {
    if constexpr (std::is_integral_v<Part>) {
      text += std::to_string(part);
    } else {
      text += part;
    }
  };
  (append(parts), ...);
  return text;
}

/// "1 page", "2 pages", "3 passes"
inline std::string counted(std::uint64_t count, std::string_view noun) {
  const bool sibilant = noun.ends_with("s") || noun.ends_with("ch");
  return concat(count, " ", noun, count == 1 ? "" : sibilant ? "es" : "s");
}

/// "page 4", "pages 4 to 6": the numbers from `begin` up to, but not including, `end`.
inline std::string numbered(std::string_view noun, std::uint64_t begin, std::uint64_t end) {
  if (end == begin + 1) return concat(noun, " ", begin);
  return concat(noun, "s ", begin, end == begin + 2 ? " and " : " to ", end - 1);
}

/// Pass 0 of a sort writes runs A0, A1, ..., and pass 1 writes B0, B1, ... After Z comes AA.
inline std::string run_name(std::size_t pass, std::size_t run) {
  return concat(std::string(1 + pass / 26, static_cast<char>('A' + pass % 26)), run);
}

/// The first few of `items`, each as `describe` gives it, with spaces between.
template <typename Items, typename Describe>
std::string listed(const Items& items, Describe describe) {
  constexpr std::size_t kMaxListed = 12;
  std::string text;
  std::size_t count = 0;
  for (const auto& item : items) {
    if (count == kMaxListed) return concat(text, " and ", items.size() - count, " more");
    text += concat(count++ == 0 ? "" : " ", describe(item));
  }
  return text;
}

}  // namespace common
