#include "common/text/RoundTrip.hpp"

#include <algorithm>
#include <array>

#include "common/text/Utf8.hpp"

namespace common {

std::unique_ptr<RoundTrip> RoundTrip::if_needed(std::string_view encoding,
                                                Converter::Direction reverse) {
  if (names_utf8(encoding) || encoding.starts_with("UTF-16") || encoding.starts_with("UTF-32"))
    return nullptr;
  auto check = std::make_unique<RoundTrip>(encoding, reverse);
  if (check->back_.is_one_to_one()) return nullptr;
  return check;
}

bool RoundTrip::survives(std::string_view used, std::string_view made) {
  expected_ += used;
  std::array<char, 16 << 10> bytes;
  while (!made.empty()) {
    const Converter::Conversion step = back_.convert(made, bytes);
    if (!matches({bytes.data(), step.produced_bytes}) || step.consumed_bytes == 0) return false;
    made.remove_prefix(step.consumed_bytes);
  }
  return true;
}

bool RoundTrip::survives_end() {
  std::array<char, 64> bytes;
  return matches({bytes.data(), back_.finish(bytes)}) && expected_.empty();
}

bool RoundTrip::matches(std::string_view bytes) {
  const auto same = static_cast<std::size_t>(
      std::mismatch(bytes.begin(), bytes.end(), expected_.begin(), expected_.end()).first -
      bytes.begin());
  // Where the texts diverge within a character of UTF-8, all of it is lost.
  const Utf8Prefix whole = valid_utf8_prefix(bytes.substr(0, same));
  expected_.erase(0, same < bytes.size() && whole.cut ? whole.length : same);
  return same == bytes.size();
}

}  // namespace common
