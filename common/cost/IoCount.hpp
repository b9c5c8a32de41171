#pragma once

#include <cstdint>

namespace common {

/// Pages read and written, and seeks as Silberschatz, Korth and Sudarshan count them: one for each
/// stretch of pages that is moved without turning to another file.
struct IoCount {
  std::uint64_t reads = 0;
  std::uint64_t writes = 0;
  std::uint64_t seeks = 0;

  std::uint64_t ios() const { return reads + writes; }
};

/// The sum over passes or phases: anything that has a member `io`.
template <typename Steps>
IoCount total_io(const Steps& steps) {
  IoCount total;
  for (const auto& step : steps) {
    total.reads += step.io.reads;
    total.writes += step.io.writes;
    total.seeks += step.io.seeks;
  }
  return total;
}

}  // namespace common
