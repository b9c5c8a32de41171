#pragma once

#include <span>

#include "common/system/Background.hpp"

namespace common {

/// Has another thread make part of a Region resident, which can take longer than filling it. The
/// contents stay as they are, and may be in use meanwhile. The future must end before the Region.
/// It does nothing for a small range, or where the system has no way to.
Background prefault(std::span<char> memory);

}  // namespace common
