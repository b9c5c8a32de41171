#pragma once

#include <cstdlib>
#include <iostream>
#include <string_view>

#include "tests/support/Process.hpp"

namespace fuzz {

/// Each takes any bytes, and aborts if a property fails.
void text(std::string_view input);
void table(std::string_view input);
void dialect(std::string_view input);
void number(std::string_view input);
void date(std::string_view input);
void fold(std::string_view input);
void sort_keys(std::string_view input);
void choice_vector(std::string_view input);
void picture(std::string_view input);
void index_file(std::string_view input);
void malh_files(std::string_view input);

inline void require(bool holds, std::string_view property) {
  if (holds) return;
  std::cerr << "This does not hold: " << property << '\n';
  std::abort();
}

}  // namespace fuzz
