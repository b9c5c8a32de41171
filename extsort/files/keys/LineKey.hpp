#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "common/system/Buffer.hpp"
#include "extsort/files/keys/Collation.hpp"
#include "extsort/files/keys/Fields.hpp"

namespace extsort::files {

/// What all the keys of a sort have in common.
struct KeyRules {
  static constexpr std::size_t kSaltBytes = 16;

  std::optional<char> separator;  ///< -t
  Locale locale;
  std::string salt;  ///< Chooses the order of R.
};

/// What a thread needs to make keys.
struct KeyScratch {
  common::Buffer text;
  CollatedKeyWriter collated;
};

/// A key of GNU sort: a part of each line, and how to order it. The default is the whole line,
/// as bytes.
class LineKey {
 public:
  LineKey() = default;
  /// Reads the value of -k. Throws common::UsageError.
  explicit LineKey(std::string_view definition);

  /// The value of -k that means the same as the older `+start -end`, which count from 0. Gives
  /// nothing if `start` is not a position. Throws UsageError if `end` is not.
  static std::optional<std::string> convert_obsolete_form(std::string_view start,
                                                          std::optional<std::string_view> end);

  /// Applies one of the options b, d, f, g, h, i, M, n, R, r and V.
  void set(char option);
  /// Takes the options of `global` if this key has none. Throws UsageError if options conflict.
  void complete(const LineKey& global, const Locale& locale);

  /// Whether it has an option other than r.
  bool changes_order() const;
  /// Whether, of a line that is only an integer, it compares all as a number.
  bool reads_first_number(std::optional<char> separator) const;
  /// Whether it goes through KeyScratch::collated, which must then finish each line's key.
  bool is_collated() const { return encoding_ == 'L'; }
  bool is_random() const { return options_.random; }
  bool reversed() const { return options_.reverse; }
  void turn_round() { options_.reverse = !options_.reverse; }

  /// Appends the normalised key of `line`.
  void append(common::Buffer& key, Fields& line, const KeyRules& rules, KeyScratch& scratch) const;

 private:
  /// Both count from 1. A `character` of 0 is the field's last.
  struct Position {
    std::size_t field = 1;
    std::size_t character = 1;
  };
  enum class Keep { kAll, kDictionary, kPrintable };
  struct Options {
    char type = 0;  ///< g, h, M, n or V; 0 for text.
    char conflicting_type = 0;
    Keep keep = Keep::kAll;
    bool fold_case = false;
    bool random = false;  ///< Outranks V.
    bool reverse = false;
    bool skip_start_blanks = false;
    bool skip_end_blanks = false;

    bool operator==(const Options&) const = default;
  };

  Position take_position(std::string_view& definition, bool is_end);
  std::string_view part_of(Fields& fields) const;
  /// Leaves in `scratch` what is compared of `text`.
  void rewrite(std::string_view text, const Locale& locale, common::Buffer& scratch) const;

  Position start_;
  std::optional<Position> end_;
  Options options_;
  // Worked out by `complete`.
  char encoding_ = 0;  ///< The type, R, or L for text in the locale's order.
  bool rewrites_ = false;
};

}  // namespace extsort::files
