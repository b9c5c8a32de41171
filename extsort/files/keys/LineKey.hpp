#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "common/system/Buffer.hpp"

namespace extsort::files {

/// A key of GNU sort: a part of each line, and how to order it. The default is the whole line,
/// as bytes.
class LineKey {
 public:
  LineKey() = default;
  /// Reads the value of -k. Throws common::UsageError.
  explicit LineKey(std::string_view definition);

  /// Applies one of the options b, d, f, g, h, i, M, n, r and V.
  void set(char option);
  /// Takes the options of `global` if this key has none. Throws UsageError if options conflict.
  void complete(const LineKey& global);

  /// Whether it has an option other than r.
  bool changes_order() const;
  /// Whether, of a line that is only an integer, it compares all as a number.
  bool reads_first_number(std::optional<char> separator) const;
  bool reversed() const { return options_.reverse; }
  void turn_round() { options_.reverse = !options_.reverse; }

  /// Appends the normalised key of `line`, which padding must follow. `separator` is -t.
  void append(common::Buffer& key, std::string_view line, std::optional<char> separator,
              common::Buffer& scratch) const;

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
    bool reverse = false;
    bool skip_start_blanks = false;
    bool skip_end_blanks = false;

    bool operator==(const Options&) const = default;
  };

  Position take_position(std::string_view& definition, bool is_end);
  std::string_view part_of(std::string_view line, std::optional<char> separator) const;
  std::string_view filtered(std::string_view text, common::Buffer& scratch) const;

  Position start_;
  std::optional<Position> end_;
  Options options_;
};

}  // namespace extsort::files
