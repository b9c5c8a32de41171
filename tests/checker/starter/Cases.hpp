#pragma once

// For the tests of the starter's mains.

#include <map>
#include <optional>
#include <string>

#include "tests/support/Golden.hpp"

namespace test {

/// The command that runs the part's starter main with the constants that a golden case's options
/// stand for. Nothing, if it has an option that is not in `constants`.
inline std::optional<Words> starter_command(const std::string& part, const Words& options,
                                            const std::map<std::string, std::string>& constants) {
  Words command = {"env"};
  for (std::size_t i = 0; i < options.size(); i += 2) {
    if (!constants.contains(options[i])) return std::nullopt;
    command.push_back(constants.at(options[i]) + '=' + options.at(i + 1));
  }
  return command + Words{build_path("tests/checker/starter/" + part + "_starter")};
}

}  // namespace test
