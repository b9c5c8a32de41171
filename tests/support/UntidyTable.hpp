#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "common/keys/Random.hpp"

namespace test {

/// A seeded table `k,v,w` with the keys 1 to `rows` in order, among which lie rows that --bad-rows
/// takes if `k` is a number.
struct UntidyTable {
  UntidyTable(std::uint64_t seed, std::uint64_t rows) {
    common::Random random(seed);
    std::uint64_t line = 1;
    for (std::uint64_t key = 1; key <= rows; ++key) {
      const std::string number = std::to_string(key);
      const bool has_two_lines = random.below(10) == 0;
      const std::string row = number + (has_two_lines ? ",\"a\nb\"," : ",a,") +
                              std::string(random.below(30), 'w') + '\n';
      text += row;
      good_rows += row;
      line += has_two_lines ? 2 : 1;
      if (random.below(40) != 0) continue;
      const std::array<std::string, 5> kinds = {number + ",short\n", number + ",a,b,long\r\n",
                                                'x' + number + ",a,b\n", number + ",Oak, Al,\n",
                                                "\"k\",v,w\n"};
      const std::string& bad = kinds[random.below(kinds.size())];
      text += bad;
      bad_rows += bad;
      if (bad_count++ == 0) first_bad_line = line + 1;
      ++line;
    }
  }

  /// What standard error has if the table is called `name`, and its bad rows go to `file`.
  std::string note(const std::string& name, const std::string& file) const {
    return "Note: " + name + ": line " + std::to_string(first_bad_line) +
           ": the row does not fit (" + std::to_string(bad_count) + " such rows); see " + file +
           '\n';
  }

  std::string text = "k,v,w\n";
  std::string good_rows;
  std::string bad_rows;
  std::uint64_t bad_count = 0;
  std::uint64_t first_bad_line = 0;
};

}  // namespace test
