#include "common/text/LineReader.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "common/bytes/Ascii.hpp"
#include "common/bytes/ByteBlock.hpp"

namespace common {
namespace {

constexpr std::size_t kReadBytes = 64 << 10;

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

}  // namespace

LineReader::LineReader(std::unique_ptr<Source> source, TextOptions options)
    : text_(std::move(source), std::move(options)), buffer_(2 * kReadBytes) {}

std::optional<std::string_view> LineReader::next_line() {
  return next_piece(is_line_end, [](const char* begin, const char* end) {
    return begin + find_line_end({begin, end});
  });
}

std::optional<std::string_view> LineReader::next_token() {
  return next_piece(is_space, [](const char* begin, const char* end) {
    return std::find_if(begin, end, is_space);
  });
}

template <typename IsSeparator, typename FindSeparator>
std::optional<std::string_view> LineReader::next_piece(IsSeparator is_separator,
                                                       FindSeparator find) {
  for (;; ++begin_) {
    if (begin_ == end_ && !refill()) return std::nullopt;
    const char c = buffer_[begin_];
    if (c == '\r' || (c == '\n' && !after_cr_)) ++line_number_;
    after_cr_ = c == '\r';
    if (!is_separator(c)) break;
  }
  std::size_t length = 0;
  do {
    const char* piece = buffer_.data() + begin_;
    length = static_cast<std::size_t>(find(piece + length, buffer_.data() + end_) - piece);
    if (length > kMaxRecordBytes) {
      throw error("the line is longer than the limit of " + std::string(kMaxRecordText));
    }
  } while (begin_ + length == end_ && refill());
  return std::string_view(buffer_.data() + std::exchange(begin_, begin_ + length), length);
}

bool LineReader::refill() {
  if (begin_ > 0) std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  if (buffer_.size() - end_ < kReadBytes) buffer_.resize(end_ + kReadBytes);
  const std::size_t count = text_.read(std::span(buffer_).subspan(end_));
  end_ += count;
  return count > 0;
}

}  // namespace common
