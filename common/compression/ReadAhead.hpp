#pragma once

#include <functional>
#include <memory>

#include "common/io/File.hpp"

namespace common {

/// Gives the bytes and then any error of `source`, which a thread of its own reads up to 1 MiB
/// ahead. A short source gets no thread. `at_end` is called by the `read` that finds the end.
///
/// Destruction waits for that thread, so `source` must be one that never blocks for long.
std::unique_ptr<Source> read_ahead(std::unique_ptr<Source> source, std::function<void()> at_end);

}  // namespace common
