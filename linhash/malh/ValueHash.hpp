#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace linhash::malh {

/// The course's hash of one value: Bob Jenkins's lookup3, from a start that ignores the length.
std::uint32_t hash_value(std::string_view value);

/// Appends the line "hash(TEXT) = " and the bits of `hash` in four groups, the highest first.
void append_hash_line(std::string& out, std::string_view text, std::uint32_t hash);

}  // namespace linhash::malh
