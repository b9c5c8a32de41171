#pragma once

#include <string>

namespace test {

/// `count` lines of a number each: all different up to 1009 of them, and in no order.
inline std::string scattered_numbers(int count) {
  std::string text;
  for (int i = 1; i <= count; ++i) text.append(std::to_string(i * 37 % 1009)) += '\n';
  return text;
}

}  // namespace test
