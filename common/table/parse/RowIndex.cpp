#include "common/table/parse/RowIndex.hpp"

#include <bit>
#include <cstring>

#include "common/bytes/Ascii.hpp"
#include "common/bytes/ByteBlock.hpp"
#include "common/bytes/WideByteBlock.hpp"

namespace common {
namespace {

using EightPlaces = std::uint16_t __attribute__((vector_size(16)));

/// For each value of a byte, the places of its set bits.
constexpr auto kPlacesOfBits = [] {
  std::array<std::array<std::uint16_t, 8>, 256> places{};
  for (std::size_t byte = 0; byte < places.size(); ++byte) {
    std::size_t count = 0;
    for (std::uint16_t bit = 0; bit < 8; ++bit) {
      if ((byte >> bit & 1) != 0) places[byte][count++] = bit;
    }
  }
  return places;
}();

/// Lists the set bits of `mask`, counted from `base`, and moves that on by 64. It writes up to
/// eight places beyond the returned end.
inline std::uint16_t* list_mask(std::uint64_t mask, EightPlaces& base, std::uint16_t* out) {
#pragma GCC unroll 8
  for (int shift = 0; shift < 64; shift += 8) {
    const std::uint64_t byte = mask >> shift & 0xFF;
    EightPlaces places;
    std::memcpy(&places, &kPlacesOfBits[byte], sizeof places);
    places += base;
    std::memcpy(out, &places, sizeof places);
    out += std::popcount(byte);
    base += 8;
  }
  return out;
}

/// Bit i of the result is the XOR of bits 0 to i.
inline std::uint64_t running_parity(std::uint64_t bits) {
  for (int shift = 1; shift < 64; shift *= 2) bits ^= bits << shift;
  return bits;
}

/// Marks the bytes that follow those of `mask`. `before` is that mask of the block before.
inline std::uint64_t following(std::uint64_t mask, std::uint64_t before) {
  return mask << 1 | before >> 63;
}

inline std::uint64_t add_with_carry(std::uint64_t a, std::uint64_t b, bool& carry) {
  const __uint128_t sum = __uint128_t{a} + b + carry;
  carry = sum >> 64 != 0;
  return static_cast<std::uint64_t>(sum);
}

struct WindowSummary {
  std::size_t fields = 0;  ///< That end in it, and likewise `rows`.
  std::size_t rows = 0;
  bool has_quotes = false;
  bool has_odd_quotes =
      false;  ///< One that is not regular, or a line break that may be in stray quotes.
};

template <typename Block>
WindowSummary list_field_ends(std::string_view window, const TableFormat& format,
                              std::uint16_t* ends, std::uint64_t* after_syntax) {
  const std::array separator{format.separator};
  const std::uint64_t checked = format.checks_stray_quotes ? ~std::uint64_t{0} : 0;
  WindowSummary summary;
  std::uint16_t* out = ends;
  EightPlaces base{};
  std::uint64_t odd = 0;
  // Masks of the block before.
  std::uint64_t last_returns = 0;
  std::uint64_t last_syntax = ~std::uint64_t{0};
  std::uint64_t last_inside = 0;
  std::uint64_t last_closing = 0;
  bool carry = false;
  for (std::size_t at = 0; at + Block::kSize <= window.size(); at += Block::kSize) {
    const Block block(window.data() + at);
    const std::uint64_t separators = block.equal_to_any(separator);
    const std::uint64_t quotes = block.equal_to_any(std::array{'"'});
    const std::uint64_t returns = block.equal_to_any(std::array{'\r'});
    const std::uint64_t feeds = block.equal_to_any(std::array{'\n'});
    const std::uint64_t syntax = separators | quotes | returns | feeds;
    const std::uint64_t line_ends = returns | (feeds & ~following(returns, last_returns));

    std::uint64_t inside = 0;  // From an opening quote to just before the closing one.
    summary.has_quotes |= quotes != 0;
    if (summary.has_quotes) {
      inside = running_parity(quotes) ^ (0 - (last_inside >> 63));
      // A doubled quote closes and opens at once, so no text may touch a quote from outside.
      const std::uint64_t closing = quotes & ~inside;
      const std::uint64_t after_closing = following(closing, last_closing);
      odd |= quotes & inside & ~following(syntax, last_syntax);
      odd |= after_closing & ~syntax;
      odd |= line_ends & inside & checked;
      // Any bits that are added to a run of ones carry into the bit after it: the closing quote.
      const std::uint64_t held = (separators | line_ends | after_closing) & inside;
      after_syntax[at / Block::kSize] = add_with_carry(inside, held, carry);
      last_inside = inside;
      last_closing = closing;
    }
    last_returns = returns;
    last_syntax = syntax;
    summary.rows += static_cast<std::size_t>(std::popcount(line_ends & ~inside));
    out = list_mask((separators | line_ends) & ~inside, base, out);
  }
  summary.fields = static_cast<std::size_t>(out - ends);
  summary.has_odd_quotes = odd != 0;
  return summary;
}

#ifdef __x86_64__
[[gnu::target("avx2,bmi,popcnt"), gnu::flatten]] WindowSummary list_field_ends_avx2(
    std::string_view window, const TableFormat& format, std::uint16_t* ends,
    std::uint64_t* after_syntax) {
  return list_field_ends<WideByteBlock>(window, format, ends, after_syntax);
}
#endif

WindowSummary index_window(std::string_view window, const TableFormat& format, std::uint16_t* ends,
                           std::uint64_t* after_syntax) {
#ifdef __x86_64__
  if (WideByteBlock::is_supported())
    return list_field_ends_avx2(window, format, ends, after_syntax);
#endif
  return list_field_ends<ByteBlock>(window, format, ends, after_syntax);
}

}  // namespace

std::size_t RowIndex::scan(std::string_view text, const TableFormat& format) {
  const WindowSummary window =
      index_window(text.substr(0, kWindowBytes), format, ends_.data(), after_syntax_.data());
  const std::size_t columns = format.columns;
  if (window.has_odd_quotes || window.fields < window.rows * columns) return 0;
  // If each row's last field has a line end, none is left over to cut a row short.
  std::size_t start = 0;
  for (std::size_t row = 1; row <= window.rows; ++row) {
    const std::size_t end = ends_[row * columns - 1];
    const bool may_be_empty = end - start <= columns;  // It may start with the LF of a CRLF.
    if (!is_line_end(text[end]) || may_be_empty) return 0;
    start = end + 1;
  }
  has_quotes_ = window.has_quotes;
  return window.rows;
}

}  // namespace common
