#pragma once

#include <string_view>

#include "linhash/index/format/BucketPage.hpp"

// Which entries an index can hold, and what they take.

namespace linhash::index {

/// The slow path of `check_entry`.
void check_entry_closely(const Settings& settings, std::string_view key, std::string_view value);

/// Throws InputError if an index with these settings cannot hold the entry.
inline void check_entry(const Settings& settings, std::string_view key, std::string_view value) {
  if (key.size() > settings.max_key_bytes() || value.size() > kMaxValueBytes ||
      settings.hash != HashKind::kMix) {
    check_entry_closely(settings, key, value);
  }
}

/// Whether the value gets pages of its own.
inline bool is_long(const Settings& settings, std::string_view key, std::string_view value) {
  return Cell::kOverheadBytes + key.size() + value.size() > max_cell_bytes(settings.page_bytes);
}

/// The bytes that an entry takes in a bucket page.
inline std::size_t cell_bytes(const Settings& settings, std::string_view key,
                              std::string_view value) {
  return Cell::kOverheadBytes + key.size() +
         (is_long(settings, key, value) ? sizeof(LongValue) : value.size());
}

}  // namespace linhash::index
