#include "linhash/malh/Info.hpp"

#include <bit>
#include <string>

#include "common/Error.hpp"
#include "linhash/malh/TuplePage.hpp"

namespace linhash::malh {

Info Info::empty(std::uint32_t attributes, std::uint32_t pages, const ChoiceVector& choice_vector) {
  pages = std::bit_ceil(pages);
  return {.attributes = attributes,
          .depth = static_cast<std::uint32_t>(std::countr_zero(pages)),
          .pages = pages,
          .choice_vector = choice_vector};
}

bool Info::is_consistent() const {
  const auto is_valid = [this](ChoiceVector::Entry entry) {
    return entry.attribute < attributes && entry.bit < kHashBits;
  };
  return attributes <= kMaxAttributes && std::ranges::all_of(choice_vector.entries, is_valid) &&
         depth < kHashBits - 1 && split_pointer < round_buckets() &&
         pages == round_buckets() + split_pointer;
}

void Info::check_tuple(std::string_view tuple) const {
  using common::InputError;
  if (tuple.size() > kMaxTupleBytes) {
    throw InputError("the tuple has " + std::to_string(tuple.size()) + " bytes, and a page holds " +
                     std::to_string(kMaxTupleBytes));
  }
  if (const std::size_t values = count_values(tuple); values != attributes) {
    throw InputError("the number of values in " + common::quote(tuple) + " is " +
                     std::to_string(values) + ", not " + std::to_string(attributes));
  }
  if (tuple.find('?') != std::string_view::npos) {
    throw InputError(common::quote(tuple) + " has a '?', which only queries may have");
  }
  if (tuple.find('\0') != std::string_view::npos) {
    throw InputError(common::quote(tuple) + " has a NUL byte");
  }
}

std::uint32_t Info::tuples_per_split() const {
  constexpr std::uint32_t kAssumedValueBytes = 10;
  return kPageBytes / (kAssumedValueBytes * attributes);
}

void Info::advance_split_pointer() {
  if (++split_pointer < round_buckets()) return;
  split_pointer = 0;
  ++depth;
}

}  // namespace linhash::malh
