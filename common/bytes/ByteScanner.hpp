#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace common {

/// Finds, one after another, the positions of any of up to four bytes in a text.
///
/// It lists the positions of a whole window at a time, with vector instructions chosen at run time.
/// A search for each position by itself would mispredict a branch for nearly every field.
class ByteScanner {
 public:
  using Wanted = std::array<char, 4>;
  static constexpr std::size_t kWindowBytes = 2048;

  ByteScanner(std::string_view text, std::size_t from, const Wanted& wanted)
      : text_(text), wanted_(wanted), scanned_(from) {}
  ByteScanner(std::string_view text, std::size_t from, char wanted)
      : ByteScanner(text, from, Wanted{wanted, wanted, wanted, wanted}) {}

  /// A reading position. A hot loop keeps one in a local variable, and so in registers.
  struct Cursor {
    const std::uint16_t* next = nullptr;
    const std::uint16_t* end = nullptr;
    std::size_t window = 0;
  };

  /// A cursor that goes on at `from`. It replaces all others.
  Cursor seek(std::size_t from) {
    scanned_ = from;
    return {};
  }

  /// The next position, or the size of the text if there is none.
  std::size_t next(Cursor& cursor) {
    if (cursor.next == cursor.end) [[unlikely]] {
      const std::size_t count = scan_window();
      cursor = {positions_.data(), positions_.data() + count, window_};
    }
    return cursor.window + *cursor.next++;
  }

 private:
  /// Lists the positions of the next window that has any, or else the end of the text.
  std::size_t scan_window();

  std::string_view text_;
  Wanted wanted_;
  std::size_t scanned_;
  std::size_t window_ = 0;
  std::array<std::uint16_t, kWindowBytes + 8> positions_;
};

}  // namespace common
