#pragma once

#include <cstddef>

namespace extsort {

inline constexpr std::size_t TUPLE_SIZE = 32;
inline constexpr std::size_t PAGE_SIZE = 64;
inline constexpr std::size_t MEM_BUFFER_SIZE = 256;

/// The course's handout and its starter code print slightly differently.
enum class Format { kHandout, kStarter };

/// The constants of one run. Each has an option. Sizes are in bytes.
struct Config {
  std::size_t tuple_size = TUPLE_SIZE;
  std::size_t page_size = PAGE_SIZE;
  std::size_t mem_buffer_size = MEM_BUFFER_SIZE;
  Format format = Format::kHandout;
};

}  // namespace extsort
