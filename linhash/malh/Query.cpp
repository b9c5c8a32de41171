#include "linhash/malh/Query.hpp"

#include <utility>

#include "common/Error.hpp"

namespace linhash::malh {

constexpr std::string_view kWildcard = "?";

Query::Query(std::string_view text, const Info& info, QueryOptions options)
    : text_(text), info_(info), projection_(std::move(options.projection)) {
  if (const std::size_t values = count_values(text); values != info.attributes) {
    throw common::UsageError("the number of values in the query " + common::quote(text) + " is " +
                             std::to_string(values) + ", not " + std::to_string(info.attributes));
  }
  ChoiceVector::Words known{};
  std::string_view rest = text;
  for (std::uint32_t attribute = 0; attribute < info.attributes; ++attribute) {
    const std::string_view value = take_value(rest);
    conditions_.push_back({value});
    if (options.has_patterns && value.find(Pattern::kAnyRun) != std::string_view::npos) {
      conditions_.back().pattern.emplace(value);
    } else if (value != kWildcard) {
      known[attribute] = ~0U;
      known_attributes_ |= 1U << attribute;
    }
  }
  while (!conditions_.empty() && conditions_.back().value == kWildcard) conditions_.pop_back();
  known_mask_ = info.choice_vector.combine(known);
  known_bits_ = info.hash(text) & known_mask_;
}

bool Query::matches(std::string_view tuple) const {
  for (const auto& [wanted, pattern] : conditions_) {
    const std::string_view value = take_value(tuple);
    if (pattern ? !pattern->matches(value) : value != wanted && wanted != kWildcard) return false;
  }
  return true;
}

void Query::append_result(std::string& out, std::string_view tuple) const {
  if (projection_.empty()) {
    out.append(tuple) += '\n';
    return;
  }
  for (const std::uint32_t attribute : projection_) out.append(value_of(tuple, attribute)) += ',';
  out.back() = '\n';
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
