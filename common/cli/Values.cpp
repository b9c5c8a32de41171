#include "common/cli/Values.hpp"

#include <charconv>
#include <limits>
#include <sstream>

#include "common/system/Resources.hpp"

namespace common {
namespace {

template <typename Integer>
bool parse_whole(std::string_view text, Integer& value) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size();
}

}  // namespace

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
  constexpr std::string_view kSuffixes = "bBkKmMgGtT";
  std::string_view digits = text;
  std::uint64_t unit = bare_unit_bytes;
  if (const std::size_t suffix = kSuffixes.find(text.empty() ? ' ' : text.back());
      suffix != std::string_view::npos) {
    unit = std::uint64_t{1} << (10 * (suffix / 2));
    digits.remove_suffix(1);
  }
  std::uint64_t count = 0;
  if (!parse_whole(digits, count)) {
    throw UsageError(quote(text) + " is not a size, such as 4096b, 64K, 256M or 2G");
  }
  if (count > std::numeric_limits<std::int64_t>::max() / unit) {
    throw UsageError(quote(text) + " is too large");
  }
  return count * unit;
}

std::uint64_t parse_memory_size(std::string_view text) {
  if (!text.ends_with('%')) return parse_size(text, 1024);
  text.remove_suffix(1);
  return usable_memory_bytes() / 100 * static_cast<std::uint64_t>(parse_integer(text, 1, 100));
}

}  // namespace common
