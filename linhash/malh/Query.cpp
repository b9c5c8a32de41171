#include "linhash/malh/Query.hpp"

#include <string>

#include "common/Error.hpp"

namespace linhash::malh {

constexpr std::string_view kWildcard = "?";

Query::Query(std::string_view text, const Info& info) : info_(info) {
  if (const std::size_t values = count_values(text); values != info.attributes) {
    throw common::UsageError("the number of values in the query " + common::quote(text) + " is " +
                             std::to_string(values) + ", not " + std::to_string(info.attributes));
  }
  ChoiceVector::Words known{};
  std::string_view rest = text;
  for (std::uint32_t attribute = 0; attribute < info.attributes; ++attribute) {
    if (values_.emplace_back(take_value(rest)) != kWildcard) known[attribute] = ~0U;
  }
  while (!values_.empty() && values_.back() == kWildcard) values_.pop_back();
  known_mask_ = info.choice_vector.combine(known);
  known_bits_ = info.hash(text) & known_mask_;
}

bool Query::matches(std::string_view tuple) const {
  for (const std::string_view wanted : values_) {
    if (take_value(tuple) != wanted && wanted != kWildcard) return false;
  }
  return true;
}

void Query::for_each_bucket(const std::function<void(std::uint32_t)>& visit) const {
  const std::uint32_t round = info_.round_buckets();
  const std::uint32_t unknown = ~known_mask_ & (round - 1);
  // Bit d picks the half of the file. It counts only for the buckets that have been split.
  for (const std::uint32_t half : {0U, round}) {
    std::uint32_t guess = 0;
    do {
      const std::uint32_t bucket = half | guess | (known_bits_ & (round - 1));
      if (bucket >= info_.pages) break;
      if (((bucket ^ known_bits_) & known_mask_ & info_.mask_for(bucket)) == 0) visit(bucket);
      guess = (guess - unknown) & unknown;  // The next larger number within those bits.
    } while (guess != 0);
  }
}

bool has_mistyped_wildcard(std::string_view query) {
  while (!query.empty()) {
    const std::string_view value = take_value(query);
    if (value == "*" || (value != kWildcard && value.find(kWildcard) != std::string_view::npos))
      return true;
  }
  return false;
}

}  // namespace linhash::malh
