#include "linhash/malh/ChoiceVector.hpp"

#include <charconv>
#include <string>

#include "common/Error.hpp"
#include "linhash/malh/ValueHash.hpp"

namespace linhash::malh {
namespace {

using common::UsageError;

ChoiceVector::Entry parse_entry(std::string_view text, std::uint32_t attributes) {
  const std::string where = "choice vector entry " + common::quote(text);
  if (count_values(text) != 2) throw UsageError(where + " is not of the form ATTRIBUTE,BIT");
  const auto number = [&](std::size_t i, const char* name, std::uint32_t bound) {
    const std::string_view digits = value_of(text, i);
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc() || end != digits.data() + digits.size() || value < 0 ||
        value >= bound) {
      throw UsageError(where + ": the " + name + ' ' + common::quote(digits) +
                       " is not a whole number from 0 to " + std::to_string(bound - 1));
    }
    return static_cast<std::uint8_t>(value);
  };
  return {number(0, "attribute", attributes), number(1, "bit", kHashBits)};
}

}  // namespace

ChoiceVector ChoiceVector::parse(std::string_view text, std::uint32_t attributes) {
  ChoiceVector result{};
  unsigned given = 0;
  for (; !text.empty(); ++given) {
    if (given == kHashBits) throw UsageError("the choice vector has more than 32 entries");
    const std::string_view entry = text.substr(0, text.find(':'));
    result.entries[given] = parse_entry(entry, attributes);
    text.remove_prefix(std::min(entry.size() + 1, text.size()));
  }
  for (unsigned k = 0; given + k < kHashBits; ++k) {
    result.entries[given + k] = {static_cast<std::uint8_t>(k % attributes),
                                 static_cast<std::uint8_t>(kHashBits - 1 - k / attributes)};
  }
  return result;
}

std::uint32_t ChoiceVector::hash(std::string_view tuple, std::uint32_t attributes) const {
  Words hashes;
  for (std::uint32_t i = 0; i < attributes; ++i) hashes[i] = hash_value(take_value(tuple));
  return combine(hashes);
}

bool ChoiceVector::hash_bit(std::string_view tuple, unsigned bit) const {
  return (hash_value(value_of(tuple, entries[bit].attribute)) >> entries[bit].bit & 1) != 0;
}

}  // namespace linhash::malh
