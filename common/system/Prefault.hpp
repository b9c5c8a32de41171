#pragma once

#include <span>

#include "common/system/Background.hpp"

namespace common {

/// Has `thread` make part of a Region resident, which can take longer than filling it. The contents
/// stay as they are, and may be in use meanwhile. It does nothing for a small range, or where the
/// system has no way to.
void prefault(std::span<char> memory, Background& thread);

}  // namespace common
