#pragma once

#include <functional>
#include <string>

namespace common {

/// Receives a remark for the user that is not an error.
using NoteSink = std::function<void(const std::string&)>;

}  // namespace common
