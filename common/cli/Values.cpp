#include "common/cli/Values.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <sstream>

#include "common/bytes/Ascii.hpp"
#include "common/system/Resources.hpp"

namespace common {
namespace {

template <typename Integer>
bool parse_whole(std::string_view text, Integer& value) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size();
}

constexpr std::uint64_t kLargestCount = std::numeric_limits<std::uint64_t>::max();

/// Digits, perhaps after a plus. Too many give kLargestCount.
std::optional<std::uint64_t> read_count(std::string_view text) {
  take(text, '+');
  if (text.empty() || !std::ranges::all_of(text, is_digit)) return std::nullopt;
  std::uint64_t count = 0;
  return parse_whole(text, count) ? count : kLargestCount;
}

std::uint64_t parse_size_up_to(std::uint64_t max, std::string_view text,
                               std::uint64_t bare_unit_bytes) {
  constexpr std::string_view kSuffixes = "BKMGTPEZYRQ";
  constexpr std::string_view kSmallSuffixes = "bkmgt";
  const char last = text.empty() ? ' ' : text.back();
  const std::size_t power = std::min(kSuffixes.find(last), kSmallSuffixes.find(last));
  const bool has_suffix = power != std::string_view::npos;
  const std::optional<std::uint64_t> count = read_count(text.substr(0, text.size() - has_suffix));
  if (!count) throw UsageError(quote(text) + " is not a size, such as 4096b, 64K, 256M or 2G");
  std::uint64_t bytes = *count;
  const auto scale = [&](std::uint64_t factor) {
    if (bytes > max / factor) throw UsageError(quote(text) + " is too large");
    bytes *= factor;
  };
  scale(has_suffix ? 1 : bare_unit_bytes);
  for (std::size_t step = 0; has_suffix && step < power; ++step) scale(1024);
  return bytes;
}

}  // namespace

std::uint64_t parse_count(std::string_view text, std::uint64_t min) {
  const std::optional<std::uint64_t> count = read_count(text);
  if (!count || *count < min) {
    throw UsageError(quote(text) + " is not a whole number from " + std::to_string(min) + " up");
  }
  return *count;
}

std::int64_t parse_integer(std::string_view text, std::int64_t min, std::int64_t max) {
  std::int64_t value = 0;
  if (!parse_whole(text, value) || value < min || value > max) {
    throw UsageError(quote(text) + " is not a whole number from " + std::to_string(min) + " to " +
                     std::to_string(max));
  }
  return value;
}

double parse_real(std::string_view text, double min, double max) {
  double value = 0;
  // libc++ has no std::from_chars for reals. A stream follows no locale unless it is told to.
  std::istringstream stream{std::string(text)};
  const bool is_decimal =
      !text.starts_with('+') && text.find_first_not_of("0123456789.eE+-") == std::string_view::npos;
  if (is_decimal && stream >> value && stream.eof() && value >= min && value <= max) return value;
  std::ostringstream message;
  message << quote(text) << " is not a number from " << min << " to " << max;
  throw UsageError(message.str());
}

std::uint64_t parse_size(std::string_view text, std::uint64_t bare_unit_bytes) {
  return parse_size_up_to(std::numeric_limits<std::int64_t>::max(), text, bare_unit_bytes);
}

std::uint64_t parse_memory_size(std::string_view text) {
  if (!text.ends_with('%')) return parse_size_up_to(kLargestCount - 1, text, 1024);
  text.remove_suffix(1);
  return usable_memory_bytes() / 100 * std::min<std::uint64_t>(parse_count(text, 0), 100);
}

}  // namespace common
