#pragma once

#include "common/cells/CellOptions.hpp"

namespace ghj::tables {

/// Which keys are equal, beyond the types of their columns.
struct KeyOptions {
  bool ignore_case = false;
  bool trim = false;  ///< Spaces around a value are not part of the key.
  bool match_empty = false;
  common::CellOptions cells;  ///< Its nulls match nothing.
};

}  // namespace ghj::tables
