#pragma once

#include <functional>
#include <future>

namespace common {

/// Starts `work` on another thread or, where the system allows none, does it at once. Either way
/// the future has its exception, and waits for it when it is destroyed.
std::future<void> in_background(const std::function<void()>& work);

}  // namespace common
