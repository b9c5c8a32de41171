#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "linhash/malh/Info.hpp"

namespace linhash::malh {

/// A partial-match query: a tuple in which the value "?" matches anything.
class Query {
 public:
  /// `text` must outlive the query. Throws UsageError for the wrong number of values.
  Query(std::string_view text, const Info& info);

  bool matches(std::string_view tuple) const;

  /// Visits, in order, each bucket whose number agrees with the bits that the known values give.
  void for_each_bucket(const std::function<void(std::uint32_t)>& visit) const;

 private:
  Info info_;
  std::vector<std::string_view> values_;  ///< Up to the last that is known.
  std::uint32_t known_mask_;
  std::uint32_t known_bits_;
};

/// Whether a value such as " ?" or "*" was probably meant to match anything.
bool has_mistyped_wildcard(std::string_view query);

}  // namespace linhash::malh
