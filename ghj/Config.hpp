#pragma once

#include <cstdint>

#include "ghj/constants.hpp"

namespace ghj {

/// The course's two hashes of a key's text, or h1 = h2 = the key, which is then an integer.
enum class Hash { kMurmur, kMod };

/// The course's hash functions give values below this.
inline constexpr uint HASH_RANGE = 1'000'000;

/// The constants of constants.hpp, and the variants.
struct Config {
  uint records_per_page = RECORDS_PER_PAGE;  ///< Even, so that a page holds whole pairs.
  uint mem_size_in_page = MEM_SIZE_IN_PAGE;  ///< M, at least 3.
  uint disk_size_in_page = DISK_SIZE_IN_PAGE;
  /// The emulated disk lives in real memory, and may take this much of it.
  std::uint64_t disk_limit_bytes = std::uint64_t{2} << 30;
  Hash hash = Hash::kMurmur;
};

}  // namespace ghj
