#include "common/text/LineCounter.hpp"

#include <array>
#include <numeric>

#include "common/bytes/WideLoop.hpp"

namespace common {
namespace {

bool ends_line(char previous, char c) { return (c == '\r') | ((c == '\n') & (previous != '\r')); }

/// Counts from the second byte on. Each of 64 lanes has a count of one byte, which suits vector
/// instructions, and they are added up before any can overflow.
std::uint64_t count_later_line_ends(std::string_view text) {
  constexpr std::size_t kLanes = 64;
  std::uint64_t count = 0;
  std::size_t at = 1;
  while (at + kLanes <= text.size()) {
    std::array<std::uint8_t, kLanes> counts{};
    for (int round = 0; round < 255 && at + kLanes <= text.size(); ++round, at += kLanes) {
      const char* bytes = text.data() + at - 1;
      for (std::size_t i = 0; i < kLanes; ++i) {
        counts[i] = static_cast<std::uint8_t>(counts[i] + ends_line(bytes[i], bytes[i + 1]));
      }
    }
    count += std::accumulate(counts.begin(), counts.end(), 0U);
  }
  for (; at < text.size(); ++at) count += ends_line(text[at - 1], text[at]);
  return count;
}

}  // namespace

void LineCounter::advance(std::string_view text) {
  if (text.empty()) return;
  line_ += ends_line(previous_, text[0]);
  line_ += run_wide([text] { return count_later_line_ends(text); });
  previous_ = text.back();
}

}  // namespace common
