#pragma once

#include <string_view>

#include "common/cli/Command.hpp"

namespace linhash::malh {

int run_malh(const common::Context& context, common::Arguments arguments);

inline constexpr common::Command kMalhCommand{
    "malh", "multi-attribute linear hashed files, for partial-match queries", run_malh};

/// True for the course's programs, such as "select". A link of that name runs the verb.
bool is_course_program(std::string_view name);

}  // namespace linhash::malh
