#pragma once

#include <iconv.h>

#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace common {

inline constexpr std::string_view kUtf8 = "UTF-8";
inline constexpr std::string_view kWindows1252 = "WINDOWS-1252";
/// U+FEFF in UTF-8.
inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

class CodePage;

bool names_utf8(std::string_view encoding);

/// Converts between UTF-8 and another encoding, exactly or not at all. As in a browser, the five
/// bytes that Windows-1252 leaves unassigned are the control characters of the same number, so
/// any bytes come back as they were.
class Converter {
 public:
  enum class Direction { kToUtf8, kFromUtf8 };

  /// Throws UsageError for an unknown encoding.
  Converter(std::string_view encoding, Direction direction);
  ~Converter();

  /// Whether it goes by a CodePage, so that all it converts would come back the same.
  bool is_one_to_one() const { return code_page_ != nullptr; }

  struct Conversion {
    std::size_t consumed_bytes = 0;
    std::size_t produced_bytes = 0;
    bool is_invalid = false;  ///< What follows is invalid, or the other encoding lacks it.
  };
  /// Converts as many whole characters as fit.
  Conversion convert(std::string_view from, std::span<char> to);

  /// Gives what some encodings hold back until the end, and returns its size.
  std::size_t finish(std::span<char> to);

 private:
  struct Close {
    void operator()(iconv_t converter) const { iconv_close(converter); }
  };
  using Iconv = std::unique_ptr<std::remove_pointer_t<iconv_t>, Close>;

  static Iconv open(std::string_view encoding, Direction direction);
  /// Asks iconv about each byte. Null if the encoding is no CodePage.
  static std::unique_ptr<CodePage> find_code_page(std::string_view encoding);

  Direction direction_;
  std::unique_ptr<CodePage> code_page_;
  Iconv iconv_;  ///< For other encodings.
};

}  // namespace common
