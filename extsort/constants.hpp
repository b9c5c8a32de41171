#pragma once

#include <algorithm>
#include <climits>
#include <cstddef>

// musl's <limits.h> defines this as a macro. It is included above so that it cannot do so later.
#undef PAGE_SIZE

namespace extsort {

inline constexpr std::size_t TUPLE_SIZE = 32;
inline constexpr std::size_t PAGE_SIZE = 64;
inline constexpr std::size_t MEM_BUFFER_SIZE = 256;

/// The course's handout and its starter code print slightly differently.
enum class Format { kHandout, kStarter };

/// Pass 0 sorts each page alone, as in the course, or makes runs of B pages, as in the textbook, or
/// makes runs of any length by replacement selection.
enum class Pass0 { kPages, kRuns, kReplacement };

/// The constants above, and the variants. Each has an option. Sizes are in bytes.
struct Config {
  std::size_t tuple_size = TUPLE_SIZE;
  std::size_t page_size = PAGE_SIZE;
  std::size_t mem_buffer_size = MEM_BUFFER_SIZE;
  Format format = Format::kHandout;
  Pass0 pass0 = Pass0::kPages;
  /// Unless 0, these replace the values that the sizes above give.
  std::size_t given_tuples_per_page = 0;
  std::size_t given_buffer_pages = 0;
  std::size_t given_fan_in = 0;  ///< Unless 0, it replaces B - 1. From 2 to B.

  std::size_t tuples_per_page() const {
    if (given_tuples_per_page > 0) return given_tuples_per_page;
    return tuple_size == 0 ? 0 : page_size / tuple_size;
  }
  std::size_t buffer_pages() const {
    if (given_buffer_pages > 0) return given_buffer_pages;
    return page_size == 0 ? 0 : mem_buffer_size / page_size;
  }
  /// The runs that are merged at once.
  std::size_t fan_in() const { return given_fan_in > 0 ? given_fan_in : buffer_pages() - 1; }
  /// Where a merge collects its output: the buffer's last page, or one beyond if all take input.
  std::size_t output_page() const { return std::max(fan_in(), buffer_pages() - 1); }
};

}  // namespace extsort
