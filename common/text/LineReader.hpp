#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/Error.hpp"
#include "common/text/TextDecoder.hpp"

namespace common {

/// Cuts decoded text (see TextDecoder) into lines or tokens. LF, CRLF and CR each end a line, and
/// the last line needs no end. It never waits for more input than the answer needs.
/// A view that it returns is valid until the next call.
class LineReader {
 public:
  LineReader(std::unique_ptr<Source> source, TextOptions options);

  /// The next line that is not empty, without its end.
  std::optional<std::string_view> next_line();
  /// The next token: a sequence of bytes without white space.
  std::optional<std::string_view> next_token();

  const std::string& name() const { return text_.name(); }
  /// The 1-based line of what was returned last.
  std::uint64_t line_number() const { return line_number_; }
  /// An error that names the file and that line.
  InputError error(const std::string& cause) const { return {name(), line_number_, cause}; }

 private:
  template <typename IsSeparator, typename FindSeparator>
  std::optional<std::string_view> next_piece(IsSeparator is_separator, FindSeparator find);
  /// Keeps the unread bytes and reads more after them. Returns false at the end.
  bool refill();

  TextDecoder text_;
  std::vector<char> buffer_;
  std::size_t begin_ = 0;  ///< buffer_[begin_, end_) is unread.
  std::size_t end_ = 0;
  std::uint64_t line_number_ = 1;
  bool after_cr_ = false;
};

}  // namespace common
