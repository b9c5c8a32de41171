#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace common {

/// Told, from any thread, how far long work has come. `phase` names the work and its unit
/// ("bytes read"); `total` is 0 if unknown. Call it per block of work, not per record.
using ProgressSink =
    std::function<void(std::string_view phase, std::uint64_t done, std::uint64_t total)>;

inline void ignore_progress(std::string_view /*phase*/, std::uint64_t /*done*/,
                            std::uint64_t /*total*/) {}

}  // namespace common
