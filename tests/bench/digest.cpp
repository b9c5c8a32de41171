// Sums up a result on standard input: bench_digest [COLUMN...]
//
// Prints the number of rows, a hash of them in any order, and a hash of the given columns in the
// order of the rows. Engines differ in quotes, in zeros at the end of a fraction and in the order
// of ties, and none of these counts.

#include <algorithm>
#include <cstdint>
#include <functional>
#include <iostream>
#include <string>
#include <vector>

#include "common/keys/Random.hpp"

namespace {

std::uint64_t hash_of(std::string_view field) {
  if (field.size() >= 2 && field.starts_with('"')) field = field.substr(1, field.size() - 2);
  if (field.find('.') != std::string_view::npos) {
    while (field.ends_with('0')) field.remove_suffix(1);
    if (field.ends_with('.')) field.remove_suffix(1);
  }
  return std::hash<std::string_view>()(field);
}

}  // namespace

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  std::vector<int> keys;
  for (int i = 1; i < argc; ++i) keys.push_back(std::stoi(argv[i]));

  std::uint64_t rows = 0;
  std::uint64_t any_order = 0;
  std::uint64_t in_order = 0;
  for (std::string line; std::getline(std::cin, line); ++rows) {
    line += ',';
    std::uint64_t row = 0;
    bool in_quotes = false;
    int column = 0;
    for (std::size_t start = 0, at = 0; at < line.size(); ++at) {
      in_quotes = in_quotes != (line[at] == '"');
      if (in_quotes || (line[at] != ',' && line[at] != '\t')) continue;
      const std::uint64_t field = hash_of(std::string_view(line).substr(start, at - start));
      row = common::mix_bits(row + field);
      if (std::ranges::count(keys, ++column) > 0) in_order = common::mix_bits(in_order + field);
      start = at + 1;
    }
    any_order += row;
  }
  std::cout << rows << ' ' << any_order << ' ' << in_order << '\n';
}
