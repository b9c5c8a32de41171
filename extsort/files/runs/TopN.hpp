#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "extsort/files/runs/SortRecord.hpp"

namespace extsort::files {

struct TopN {
  std::uint64_t count = 0;
  std::size_t bytes = 0;
  /// The compared bytes of the last record that is wanted, if the limit was reached.
  std::optional<std::string> bound;
};

/// Drops the records that `order` does not want, duplicates and those past its limit, and compacts
/// the others from `memory` on. It works in place, so it needs no spare memory.
/// `batches` are sorted, and lie in `memory` in the order of the input; they are updated.
TopN keep_top_n_of(char* memory, std::vector<std::string_view>& batches, const Order& order);

}  // namespace extsort::files
