#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "common/cli/OptionParser.hpp"

// Options of the `cost` commands, whose numbers may have thousands commas, as in an exercise.

namespace common {

void add_quantity(OptionParser& parser, std::string_view declaration, std::string help,
                  std::uint64_t& target, std::uint64_t min, std::uint64_t max);

/// For a number from 0 to `max` that may have a fraction.
void add_real_quantity(OptionParser& parser, std::string_view declaration, std::string help,
                       std::optional<double>& target, double max);

}  // namespace common
