// Think of one shuffled list of all keys. R takes the first of them, and S a range that overlaps
// R's by the number of matches. Each table then lists its keys in an order of its own.

#include "ghj/paged/Generator.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <limits>

#include "common/keys/Random.hpp"
#include "ghj/paged/Limits.hpp"

namespace ghj::paged {
namespace {

/// A random order of the numbers below `size`, computed rather than stored.
class Shuffle {
 public:
  Shuffle(std::uint64_t size, common::Random& random)
      : size_(size), mask_(std::bit_ceil(size) - 1), half_width_(std::popcount(mask_) / 2) {
    for (std::uint64_t& key : round_keys_) key = random.next();
  }

  std::uint64_t operator()(std::uint64_t number) const {
    // Each step permutes the numbers up to the mask. Those beyond `size` go round again.
    do {
      for (const std::uint64_t key : round_keys_) {
        number = (number * (key | 1) + (key >> 32)) & mask_;
        number ^= number >> half_width_;
      }
    } while (number >= size_);
    return number;
  }

 private:
  std::uint64_t size_;
  std::uint64_t mask_;
  int half_width_;
  std::array<std::uint64_t, 3> round_keys_{};
};

constexpr std::uint64_t kKeyCount = std::numeric_limits<std::uint32_t>::max();
static_assert(2 * std::uint64_t{kMaxTablePages} * kTuplesPerPage <= kKeyCount);

}  // namespace

void generate_tables(const RandomTables& options, common::Writer& out,
                     const common::ProgressSink& progress) {
  const Layout layout = options.layout;
  check_tables(layout);
  common::Random random(options.seed);
  const Shuffle keys(kKeyCount, random);

  const auto write_pages = [&](Extent extent, auto tuple_at) {
    std::array<Tuple, kTuplesPerPage> tuples{};
    for (int page = 0; page < extent.pages; ++page) {
      for (std::size_t i = 0; i < tuples.size(); ++i) tuples[i] = tuple_at(tuples_in(page) + i);
      out.write({reinterpret_cast<const char*>(tuples.data()), kPageBytes});
      progress("bytes written", bytes_in(extent.first + page), bytes_in(layout.result().end()));
    }
  };
  const auto write_table = [&](Extent table, std::uint64_t first_key) {
    const Shuffle order(tuples_in(table.pages), random);
    write_pages(table, [&](std::uint64_t row) {
      return Tuple{static_cast<std::uint32_t>(keys(first_key + order(row)) + 1),
                   static_cast<std::uint32_t>(random.next())};
    });
  };

  const std::uint64_t r_tuples = tuples_in(layout.r_pages);
  const auto matches =
      static_cast<std::uint64_t>(std::llround(options.match * static_cast<double>(r_tuples)));
  write_table(layout.r(), 0);
  write_table(layout.s(), r_tuples - matches);
  write_pages(layout.result(), [](std::uint64_t) { return Tuple{}; });
}

}  // namespace ghj::paged
