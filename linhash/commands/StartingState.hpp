#pragma once

#include "linhash/commands/CourseOptions.hpp"
#include "linhash/commands/Picture.hpp"

namespace linhash {

/// Sets `options.start` to the index in `picture`, and the scheme and the initial buckets to those
/// that it implies. Throws common::InputError if no index with these options could print it.
void start_from(const Picture& picture, CourseOptions& options);

}  // namespace linhash
