#pragma once

#include <cstdint>
#include <string_view>
#include <type_traits>

#include "linhash/malh/ChoiceVector.hpp"

namespace linhash::malh {

inline constexpr std::uint32_t kMaxInitialPages = 1 << 20;

/// The file R.info, as it is stored.
struct Info {
  std::uint32_t attributes;
  std::uint32_t depth;
  std::uint32_t split_pointer;
  std::uint32_t pages;  ///< Primary pages, and so buckets: 2^depth + split_pointer.
  std::uint32_t tuples;
  ChoiceVector choice_vector;

  /// `pages` is rounded up to a power of two.
  static Info empty(std::uint32_t attributes, std::uint32_t pages,
                    const ChoiceVector& choice_vector);

  bool is_consistent() const;

  /// Throws InputError unless the relation can hold `tuple`.
  void check_tuple(std::string_view tuple) const;
  std::uint32_t hash(std::string_view tuple) const { return choice_vector.hash(tuple, attributes); }

  /// The buckets at the start of this round of splits.
  std::uint32_t round_buckets() const { return 1U << depth; }
  /// The low bits of a hash that count, for a hash or a bucket's number.
  std::uint32_t mask_for(std::uint32_t hash) const {
    const std::uint32_t low = round_buckets() - 1;
    return (hash & low) < split_pointer ? 2 * low + 1 : low;
  }
  std::uint32_t bucket_of(std::uint32_t hash) const { return hash & mask_for(hash); }

  /// The course's c: one bucket splits after every so many tuples.
  std::uint32_t tuples_per_split() const;
  /// Returns true if a split is due after this tuple.
  bool count_tuple() { return ++tuples % tuples_per_split() == 0; }
  void advance_split_pointer();
};
static_assert(sizeof(Info) == 84 && std::has_unique_object_representations_v<Info>);

}  // namespace linhash::malh
