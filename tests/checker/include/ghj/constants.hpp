#pragma once

// Takes the place of ghj/constants.hpp in the checker, so that one program serves every case. The
// values come from the environment, because a Join.cpp may use them before `main` starts.

#include <cstdlib>
#include <string>

namespace ghj {

using uint = unsigned int;

inline uint constant_from_environment(const char* name, uint fallback) {
  const char* value = std::getenv(name);
  return value != nullptr ? static_cast<uint>(std::stoul(value)) : fallback;
}

inline const uint RECORDS_PER_PAGE = constant_from_environment("RECORDS_PER_PAGE", 32);
inline const uint MEM_SIZE_IN_PAGE = constant_from_environment("MEM_SIZE_IN_PAGE", 16);
inline const uint DISK_SIZE_IN_PAGE = 999;

}  // namespace ghj
