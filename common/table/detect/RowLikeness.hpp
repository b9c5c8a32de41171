#pragma once

#include "common/table/detect/Sample.hpp"

namespace common {

/// Whether `header` has numbers or dates wherever most rows `below` have them, as a row would.
/// Years or dates over other numbers are names, as in `country,2023,2024` over `Peru,5,6`.
bool looks_like_row(const Sample& sample, const SampleRow& header, SampleRows below);

}  // namespace common
