#include "common/system/Background.hpp"

#include <system_error>

namespace common {

std::future<void> in_background(const std::function<void()>& work) {
  try {
    return std::async(std::launch::async, work);
  } catch (const std::system_error&) {
    std::future<void> done = std::async(std::launch::deferred, work);
    done.wait();
    return done;
  }
}

}  // namespace common
