#pragma once

#include <optional>
#include <string_view>

#include "common/cells/CellNumber.hpp"

namespace common {

/// Reads all of `cell`, such as `512`, `1.5G`, `20 MB` or `3GiB`, as an exact number of bytes.
/// Every prefix is a power of 1024. The rest is as for read_cell_number.
std::optional<CellNumber> read_cell_size(std::string_view cell, DecimalMark mark, Buffer& scratch);

}  // namespace common
