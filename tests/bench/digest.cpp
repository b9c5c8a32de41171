// Sums up a result on standard input: bench_digest SEPARATOR [COLUMN...]
//
// Prints the number of rows, a hash of them in any order, and a hash of the given columns in the
// order of the rows. Engines differ in quotes, line ends, byte-order marks, the spelling of a
// fraction and the order of ties, and none of these counts.

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <iostream>
#include <string>
#include <vector>

#include "common/keys/Random.hpp"

namespace {

std::uint64_t hash_of(const std::string& field) {
  char* end = nullptr;
  const double number = std::strtod(field.c_str(), &end);
  const bool is_number = !field.empty() && *end == '\0';
  return is_number ? std::bit_cast<std::uint64_t>(number) : std::hash<std::string>()(field);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) {
    std::cerr << "usage: bench_digest SEPARATOR [COLUMN...]\n";
    return 2;
  }
  std::ios::sync_with_stdio(false);
  const char separator = argv[1][0];
  std::vector<int> keys;
  for (int i = 2; i < argc; ++i) keys.push_back(std::stoi(argv[i]));

  std::uint64_t rows = 0;
  std::uint64_t any_order = 0;
  std::uint64_t in_order = 0;
  std::uint64_t row = 0;
  int column = 0;
  std::string field;
  bool in_quotes = false;
  for (std::string line; std::getline(std::cin, line);) {
    if (line.starts_with("\uFEFF")) line.erase(0, 3);
    line += '\n';
    for (const char c : line) {
      if (c == '"') {
        in_quotes = !in_quotes;
      } else if (!in_quotes && (c == separator || c == '\n')) {
        const std::uint64_t hash = hash_of(field);
        field.clear();
        row = common::mix_bits(row + hash);
        if (std::ranges::count(keys, ++column) > 0) in_order = common::mix_bits(in_order + hash);
      } else if (c != '\r') {
        field += c;
      }
    }
    if (in_quotes) continue;
    ++rows;
    any_order += row;
    row = 0;
    column = 0;
  }
  std::cout << rows << ' ' << any_order << ' ' << in_order << '\n';
}
