#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "linhash/malh/Info.hpp"
#include "linhash/malh/Pattern.hpp"

namespace linhash::malh {

struct QueryOptions {
  /// Whether a value with a % is a Pattern.
  bool has_patterns = false;
  /// The attributes to print, counted from 0. None stands for the whole tuple.
  std::vector<std::uint32_t> projection;
};

/// A partial-match query: a tuple in which the value "?" matches anything.
class Query {
 public:
  /// `text` must outlive the query. Throws UsageError for the wrong number of values.
  Query(std::string_view text, const Info& info, QueryOptions options = {});

  bool matches(std::string_view tuple) const;
  /// Appends the line that is printed for a tuple that matches.
  void append_result(std::string& out, std::string_view tuple) const;

  std::string_view text() const { return text_; }
  /// Whether every match has the query's own value there, and so its bits of the hash.
  bool knows(std::uint32_t attribute) const { return (known_attributes_ >> attribute & 1) != 0; }
  /// The bits of the hash that those values give.
  std::uint32_t known_mask() const { return known_mask_; }

  /// Visits, in order, each bucket whose number agrees with the bits that the known values give.
  void for_each_bucket(const std::function<void(std::uint32_t)>& visit) const;

 private:
  struct Condition {
    std::string_view value;
    std::optional<Pattern> pattern;
  };

  std::string_view text_;
  Info info_;
  std::vector<std::uint32_t> projection_;
  std::vector<Condition> conditions_;  ///< By attribute, up to the last that is not "?".
  std::uint32_t known_attributes_ = 0;
  std::uint32_t known_mask_;
  std::uint32_t known_bits_;
};

/// Whether a value such as " ?" or "*" was probably meant to match anything.
bool has_mistyped_wildcard(std::string_view query);

}  // namespace linhash::malh
