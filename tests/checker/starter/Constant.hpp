#pragma once

#include <cstddef>
#include <cstdlib>
#include <string>

namespace starter {

/// The value of the environment variable `name`, so that one program serves any constants.
inline unsigned int constant(const char* name, std::size_t fallback) {
  const char* value = std::getenv(name);
  return static_cast<unsigned int>(value != nullptr ? std::stoul(value) : fallback);
}

}  // namespace starter

/// Defines a global constant, with the part's own of that name as its default.
#define STARTER_CONSTANT(part, name) \
  inline const unsigned int name = starter::constant(#name, part::name)
