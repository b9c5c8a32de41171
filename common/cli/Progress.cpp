#include "common/cli/Progress.hpp"

#include <ostream>
#include <string>

namespace common {
namespace {

constexpr std::string_view kEraseLine = "\r\033[K";

std::string with_commas(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, 1, ',');
  return digits;
}

}  // namespace

Progress::Progress(const Context& context)
    : context_(context), next_update_(Clock::now() + std::chrono::seconds(1)) {}

Progress::~Progress() { stop(); }

void Progress::update(std::string_view phase, std::uint64_t done, std::uint64_t total) {
  if (!context_.err_is_terminal) return;
  const std::scoped_lock lock(mutex_);
  const Clock::time_point now = Clock::now();
  if (now < next_update_) return;
  next_update_ = now + std::chrono::milliseconds(200);
  std::string line = std::string(kEraseLine) + with_commas(done) + ' ' + std::string(phase);
  if (total > 0 && done <= total) line += " (" + std::to_string(done * 100 / total) + "%)";
  context_.err << line << std::flush;
  shown_ = true;
}

ProgressSink Progress::sink() {
  return [this](std::string_view phase, std::uint64_t done, std::uint64_t total) {
    update(phase, done, total);
  };
}

void Progress::stop() {
  const std::scoped_lock lock(mutex_);
  if (shown_) context_.err << kEraseLine << std::flush;
  shown_ = false;
  next_update_ = Clock::time_point::max();
}

}  // namespace common
