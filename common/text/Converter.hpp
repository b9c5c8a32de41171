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

bool names_utf8(std::string_view encoding);

/// Converts between UTF-8 and another encoding, exactly or not at all. As in a browser, the five
/// bytes that Windows-1252 leaves unassigned are the control characters of the same number, so
/// any bytes come back as they were.
class Converter {
 public:
  enum class Direction { kToUtf8, kFromUtf8 };

  /// Throws UsageError for an unknown encoding.
  Converter(std::string_view encoding, Direction direction);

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

  Direction direction_;
  bool is_windows_1252_;
  std::unique_ptr<std::remove_pointer_t<iconv_t>, Close> converter_;
};

}  // namespace common
