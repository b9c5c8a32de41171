#pragma once

#include <array>
#include <bitset>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "common/system/Buffer.hpp"

namespace extsort::files {

/// What a locale changes in the order of lines. Like GNU sort, it classifies single bytes, and
/// heeds a decimal point or thousands separator only if that is one byte. The process's own locale
/// is left alone, and threads may share one.
class Locale {
 public:
  /// The C locale.
  Locale();
  /// Throws UsageError if the machine lacks it.
  static Locale named(const std::string& name);
  /// What LC_ALL, LC_COLLATE, LANG and the like ask for; the C locale if the machine lacks that.
  static Locale of_environment();

  /// Whether its order of text is not that of the bytes.
  bool collates() const { return collates_; }
  /// Throws UsageError if it would collate UTF-8 as if that were another encoding.
  void require_utf8() const;

  /// Negative if `a` comes first. A zero byte must follow each.
  int collate(std::string_view a, std::string_view b) const;
  /// Appends a normalised key for a coarser order, one in which many unequal texts tie.
  void append_first_level(common::Buffer& key, const char* text) const;
  /// Appends what GNU sort hashes of `text` under -R.
  void append_hashed_form(common::Buffer& out, std::string_view text) const;

  /// From 1 to 12 if `text` starts with a month's short name, after any blanks; else 0.
  char month_of(std::string_view text) const;

  /// Whether numbers are spelled otherwise than in the C locale.
  bool has_own_number_format() const { return decimal_point_ != '.' || thousands_separator_; }
  /// Spell the number at the start of `text` as the C locale does: for -n and -h, and for -g.
  void delocalize_decimal(common::Buffer& text) const;
  void delocalize_general(common::Buffer& text) const;

  char to_upper(char c) const { return upper_[static_cast<unsigned char>(c)]; }
  bool is_printable(char c) const { return printable_[static_cast<unsigned char>(c)]; }
  bool is_alphanumeric(char c) const { return alphanumeric_[static_cast<unsigned char>(c)]; }

 private:
  struct Handle;

  Locale(std::shared_ptr<const Handle> handle, std::string collation_name);
  /// Appends the bytes that compare as the C string `text` collates, and a zero.
  void append_transformed(common::Buffer& out, const char* text) const;

  std::shared_ptr<const Handle> handle_;
  std::string collation_name_;
  bool is_c_;
  bool collates_;
  char decimal_point_;
  std::optional<char> thousands_separator_;
  std::array<std::string, 12> months_;  ///< In capitals, without blanks.
  std::array<char, 256> upper_{};
  std::bitset<256> printable_;
  std::bitset<256> alphanumeric_;
};

}  // namespace extsort::files
