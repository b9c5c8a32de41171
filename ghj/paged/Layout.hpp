#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>

#include "common/bytes/Bytes.hpp"

// The page file and the buffer. The file has no header, and a page holds nothing but tuples:
//
//   | R: P_R pages | S: P_S pages | result: up to P_R pages | scratch ...

namespace ghj::paged {

/// A row of R or S, whose key is `a`. A row of the result has R.b in `a` and S.b in `b`.
struct Tuple {
  std::uint32_t a;
  std::uint32_t b;
};

inline constexpr std::size_t kPageBytes = 4096;
inline constexpr std::size_t kTuplesPerPage = kPageBytes / sizeof(Tuple);

/// These keep every count of tuples within the `int` that a join returns.
inline constexpr int kMaxTablePages = 4'000'000;
inline constexpr int kMaxFrames = 1'000'000;

/// Moving more pages than this in one call gains nothing, and pushes them out of the CPU's cache.
inline constexpr int kBatchPages = 32;

constexpr std::size_t bytes_in(int pages) { return static_cast<std::size_t>(pages) * kPageBytes; }
constexpr std::size_t tuples_in(int pages) { return bytes_in(pages) / sizeof(Tuple); }
constexpr int divide_up(int dividend, int divisor) { return (dividend + divisor - 1) / divisor; }
/// The pages that `tuples` take, the last perhaps in part.
constexpr int pages_for(std::size_t tuples) {
  return static_cast<int>((tuples + kTuplesPerPage - 1) / kTuplesPerPage);
}

/// Neighbouring pages of the file.
struct Extent {
  int first;
  int pages;

  int end() const { return first + pages; }
};

struct Layout {
  int r_pages = 0;
  int s_pages = 0;

  bool operator==(const Layout&) const = default;
  Extent r() const { return {0, r_pages}; }
  Extent s() const { return {r_pages, s_pages}; }
  Extent tables() const { return {0, r_pages + s_pages}; }
  Extent result() const { return {s().end(), r_pages}; }
  int first_scratch_page() const { return result().end(); }
};

/// A view of tuples at any alignment.
struct Tuples {
  char* data;
  std::size_t size;

  char* address(std::size_t index) const { return data + index * sizeof(Tuple); }
  Tuple operator[](std::size_t index) const { return common::load<Tuple>(address(index)); }
  void set(std::size_t index, Tuple tuple) const { common::store(address(index), tuple); }
};

/// A view of neighbouring frames of the buffer.
struct Frames {
  char* data;
  int count;

  /// Splits off the first `frames` frames.
  Frames take(int frames) {
    assert(frames <= count);
    const Frames taken{data, frames};
    data += bytes_in(frames);
    count -= frames;
    return taken;
  }
  Tuples tuples() const { return {data, tuples_in(count)}; }
};

}  // namespace ghj::paged
