#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/support/Process.hpp"

namespace test {

/// The files tests/golden/FOLDER/NAME.*, which make one case.
struct GoldenCase {
  std::string folder;
  std::string name;

  std::string path(const std::string& extension) const {
    return source_path("tests/golden/" + folder + '/' + name + extension);
  }
  std::string read(const std::string& extension) const { return read_file(path(extension)); }
  Words arguments() const { return words_of(read(".args")); }

  friend std::ostream& operator<<(std::ostream& out, const GoldenCase& c) { return out << c.name; }
};

/// A case for each NAME.out in the folder.
inline std::vector<GoldenCase> golden_cases(const std::string& folder) {
  std::vector<GoldenCase> cases;
  for (const std::string& file : list_directory(source_path("tests/golden/" + folder))) {
    if (file.ends_with(".out")) cases.push_back({folder, file.substr(0, file.rfind('.'))});
  }
  return cases;
}

using GoldenTest = testing::TestWithParam<GoldenCase>;

#define INSTANTIATE_GOLDEN_CASES(suite, folder)                                    \
  INSTANTIATE_TEST_SUITE_P(Golden, suite, testing::ValuesIn(golden_cases(folder)), \
                           testing::PrintToStringParamName())

}  // namespace test
