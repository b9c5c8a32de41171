#include "common/exercise/Sampling.hpp"

#include <algorithm>
#include <array>

namespace common {

std::vector<std::uint64_t> draw_distinct(Random& random, std::size_t count, std::uint64_t least,
                                         std::uint64_t most) {
  std::vector<std::uint64_t> numbers;
  while (numbers.size() < count) {
    const std::uint64_t number = draw_between(random, least, most);
    if (std::count(numbers.begin(), numbers.end(), number) == 0) numbers.push_back(number);
  }
  return numbers;
}

std::string sample_word(std::uint64_t number) {
  static constexpr std::array<const char*, kSampleWords> kAnimals = {
      "ant",  "ape",  "bat",  "bear", "bee",  "boar", "carp", "cat",  "cod",  "cow",
      "crab", "crow", "deer", "dog",  "dove", "duck", "eel",  "elk",  "emu",  "fly",
      "fox",  "frog", "gnu",  "goat", "gull", "hare", "hawk", "hen",  "ibis", "jay",
      "kiwi", "lark", "lion", "lynx", "mole", "moth", "newt", "owl",  "ox",   "pig",
      "puma", "ram",  "rat",  "seal", "swan", "toad", "vole", "wasp", "wolf", "yak"};
  return kAnimals.at(number);
}

}  // namespace common
