#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "common/keys/Random.hpp"

// Random choices that are the same on every platform, as those of <random> and std::shuffle are
// not. To keep them so, never draw twice in one expression: compilers differ in the order.

namespace common {

/// From `least` to `most`.
inline std::uint64_t draw_between(Random& random, std::uint64_t least, std::uint64_t most) {
  return least + random.below(most - least + 1);
}

/// `count` different numbers from `least` to `most`, in random order. There must be that many.
std::vector<std::uint64_t> draw_distinct(Random& random, std::size_t count, std::uint64_t least,
                                         std::uint64_t most);

/// Short words in lower case, numbered from 0 in alphabetical order. None is a prompt's command.
inline constexpr std::uint64_t kSampleWords = 50;
std::string sample_word(std::uint64_t number);

/// The Fisher-Yates shuffle.
template <typename Item>
void shuffle_items(Random& random, std::vector<Item>& items) {
  for (std::size_t left = items.size(); left > 1; --left) {
    std::swap(items[left - 1], items[random.below(left)]);
  }
}

}  // namespace common
