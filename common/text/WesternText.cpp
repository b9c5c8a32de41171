#include "common/text/WesternText.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "common/bytes/ByteBlock.hpp"
#include "common/text/Utf8.hpp"

namespace common {
namespace {

using namespace std::string_view_literals;

/// The euro sign, the no-break space, the ellipsis, quotes and dashes: any script has runs of them.
bool is_common_sign(char c) {
  return "\x80\xA0\x85\x91\x92\x93\x94\x95\x96\x97"sv.find(c) != std::string_view::npos;
}

/// Whether `run` starts with UTF-8, and not just with a letter and punctuation, as in `JOSÉ’S`.
bool shows_utf8(std::string_view run) {
  const std::string_view valid = run.substr(0, valid_utf8_prefix(run).length);
  if (valid.empty()) return false;
  const auto is_punctuation = [](char c) {
    return is_common_sign(c) || "\x82\x84\x86\x87\x8B\x99\x9B\xA9\xAB\xAE\xB4\xB7\xBB"sv.find(c) !=
                                    std::string_view::npos;
  };
  // These lead the UTF-8 of Western letters and signs, and end no Western word.
  return "\xC2\xC3\xC5\xE2"sv.find(valid[0]) != std::string_view::npos ||
         !std::all_of(valid.begin() + 1, valid.end(), is_punctuation);
}

/// The next place where two bytes beyond ASCII stand side by side, or else that of the last byte.
std::size_t find_run(std::string_view bytes, std::size_t from) {
  // The blocks overlap, so that each pair lies within one.
  for (std::size_t at = from; at < bytes.size(); at += ByteBlock::kSize - 1) {
    const std::uint64_t high = ByteBlock(&bytes[at], bytes.size() - at).non_ascii();
    if (const std::uint64_t pairs = high & high >> 1; pairs != 0)
      return at + static_cast<std::size_t>(std::countr_zero(pairs));
  }
  return from < bytes.size() ? bytes.size() - 1 : from;
}

}  // namespace

// Western words have few accented letters in a row, and those hardly ever form UTF-8.
WesternPrefix western_prefix(std::string_view bytes, bool whole) {
  constexpr std::size_t kLongestRun = 8;
  const auto is_high = [](char c) { return (c & 0x80) != 0; };
  for (std::size_t at = find_run(bytes, 0); at < bytes.size(); at = find_run(bytes, at + 1)) {
    if (!is_high(bytes[at])) continue;
    std::string_view run = bytes.substr(at, kLongestRun);
    run = {run.begin(), std::find_if_not(run.begin(), run.end(), is_high)};
    if (run.size() < kLongestRun && at + run.size() == bytes.size() && !whole) return {at};
    if (run.size() == 1) continue;
    if (shows_utf8(run)) return {at, "the text is UTF-8 here, but was not before"};
    if (std::ssize(run) - std::count_if(run.begin(), run.end(), is_common_sign) >= 4) {
      return {at, "the text is neither UTF-8 nor Western Windows-1252"};
    }
  }
  return {bytes.size()};
}

}  // namespace common
