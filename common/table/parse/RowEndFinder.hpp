#pragma once

#include <string_view>

namespace common {

/// Finds where rows end without parsing them: a ChunkReader::FindEnd.
class RowEndFinder {
 public:
  explicit RowEndFinder(char separator) : separator_(separator) {}

  std::size_t operator()(std::string_view text, std::size_t from);

  /// Where the quote opened that is still open at the end of the text, or `npos`.
  std::size_t open_quote() const { return inside_ ? opening_ : std::string_view::npos; }

 private:
  /// A place after `from` that is outside quotes whatever came before, or the size of `text`.
  std::size_t find_place_outside_quotes(std::string_view text, std::size_t from) const;
  /// Follows the quotes from `from`, and gives the last row end after `tail`, or 0.
  std::size_t scan(std::string_view text, std::size_t from, std::size_t tail);

  char separator_;
  bool inside_ = false;
  std::size_t opening_ = 0;
  std::size_t after_closing_ = 0;
};

}  // namespace common
