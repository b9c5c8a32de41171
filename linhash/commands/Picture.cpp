#include "linhash/commands/Picture.hpp"

#include <charconv>
#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "common/bytes/Ascii.hpp"
#include "linhash/ExtendibleHashIdx.hpp"

namespace linhash {
namespace {

/// A level above this would have more buckets than memory holds.
constexpr std::size_t kMaxLevel = 40;

/// The bytes of white space that `text` starts with: 0, 1, or 2 for the no-break space that comes
/// with text from a web page.
std::size_t space_at(std::string_view text) {
  if (text.starts_with("\u00a0")) return 2;
  return !text.empty() && (text[0] == ' ' || (text[0] >= '\t' && text[0] <= '\r')) ? 1 : 0;
}

class PictureParser {
 public:
  PictureParser(common::LineReader& lines, common::KeyForm keys) : lines_(lines), keys_(keys) {}

  Picture parse() {
    Picture picture{.file = lines_.name()};
    if (at_end()) throw common::InputError(picture.file + " is empty, and shows no index");
    picture.first_line = lines_.line_number();
    read_heading(picture);
    do {
      picture.rows.push_back(read_row(picture.scheme));
    } while (!at_end());
    return picture;
  }

 private:
  void read_heading(Picture& picture) {
    if (accept("Level")) {
      accept(":");
      picture.level = static_cast<unsigned>(read_number("the level", kMaxLevel));
    } else if (accept("static")) {
      picture.scheme = PromptScheme::kStatic;
      expect({"hashing"});
    } else if (accept("extendible")) {
      picture.scheme = PromptScheme::kExtendible;
      expect({"hashing", ",", "global", "depth"});
      picture.global_depth = read_depth();
      expect({",", "directory", "slots"});
      picture.slots =
          read_number("the number of slots", std::size_t{1} << ExtendibleHashIdx::kMaxDepth);
    } else {
      refuse(
          "the first line that print writes: 'Level: N', 'extendible hashing, global depth N, "
          "directory slots N' or 'static hashing'");
    }
  }

  Picture::Row read_row(PromptScheme scheme) {
    if (accept("Level") || accept("static") || accept("extendible")) {
      throw lines_.error("a second index begins; keep only the one to start from");
    }
    Picture::Row row{.line = lines_.line_number()};
    const bool is_linear = scheme == PromptScheme::kLinear;
    row.has_arrow = is_linear && accept("-->");
    // The only bucket of a linear index has no label.
    if (!row.has_arrow || at_digit()) row.labels.push_back(read_digits("a bucket's label"));
    if (is_linear && at_digit()) row.labels.push_back(read_digits("a label"));

    if (scheme == PromptScheme::kExtendible) {
      if (accept("same")) {
        expect({"as"});
        row.same_as = read_digits("the label of a slot");
        return row;
      }
      if (!accept("depth")) refuse("'depth' or 'same as' after the label " + row.name());
      row.local_depth = read_depth();
    }
    while (accept("|")) row.pages.push_back(read_page());
    if (row.pages.empty()) refuse("| and the keys of bucket " + row.name());
    return row;
  }

  /// The keys up to the closing bar.
  std::vector<std::string> read_page() {
    const std::uint64_t line = lines_.line_number();
    std::vector<std::string> keys;
    for (;;) {
      const bool ends = at_end();
      if (open_page_line_ == 0 && (ends || lines_.line_number() > line)) open_page_line_ = line;
      if (ends) refuse("|");
      if (accept("|")) return keys;
      const std::string_view key = common::bare_token(take_word(), keys_);
      if (!key.empty()) keys.emplace_back(key);
    }
  }

  /// Skips white space, as the methods below do first.
  bool at_end() {
    while (rest_.empty() || space_at(rest_) > 0) {
      rest_.remove_prefix(space_at(rest_));
      if (!rest_.empty()) continue;
      const std::optional<std::string_view> line = lines_.next_line();
      if (!line) return true;
      rest_ = *line;
    }
    return false;
  }

  bool at_digit() { return !at_end() && common::is_digit(rest_.front()); }

  /// Takes `text`, in any case, if it comes next.
  bool accept(std::string_view text) {
    if (at_end() || !common::equal_ignoring_case(rest_.substr(0, text.size()), text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  void expect(std::initializer_list<std::string_view> words) {
    for (const std::string_view word : words) {
      if (!accept(word)) refuse(common::quote(word));
    }
  }

  std::string read_digits(const std::string& what) {
    if (!at_digit()) refuse(what);
    return std::string(common::take_digits(rest_));
  }

  std::size_t read_number(const std::string& what, std::size_t max) {
    const std::string digits = read_digits(what);
    std::size_t number = 0;
    const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (result.ec == std::errc() && number <= max) return number;
    throw lines_.error(what + " is at most " + std::to_string(max) + ", not " +
                       common::printable(digits));
  }

  unsigned read_depth() {
    return static_cast<unsigned>(read_number("a depth", ExtendibleHashIdx::kMaxDepth));
  }

  /// Takes what stands before the next white space or bar.
  std::string_view take_word() {
    std::size_t length = 1;
    while (length < rest_.size() && rest_[length] != '|' && space_at(rest_.substr(length)) == 0)
      ++length;
    const std::string_view word = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return word;
  }

  [[noreturn]] void refuse(const std::string& expected) {
    if (open_page_line_ != 0) {
      throw common::InputError(
          lines_.name(), open_page_line_,
          "a | is missing: each page stands between two, as in | 1 13 || 17 |");
    }
    const std::string found = at_end() ? "the file ends" : "found " + common::quote(take_word());
    throw lines_.error("expected " + expected + ", but " + found);
  }

  common::LineReader& lines_;
  common::KeyForm keys_;
  std::string_view rest_;  ///< Of the current line.
  /// The first line that ends inside a page. That is allowed, but the likely cause of a later
  /// error.
  std::uint64_t open_page_line_ = 0;
};

}  // namespace

Picture read_picture(common::LineReader& lines, common::KeyForm keys) {
  return PictureParser(lines, keys).parse();
}

}  // namespace linhash
