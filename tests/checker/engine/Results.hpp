#pragma once

#include <string>
#include <vector>

#include "tests/checker/engine/Part.hpp"

namespace checker {

/// The outcome of one case, which is worth one point.
struct Mark {
  std::string name;
  bool passed = false;
  std::string advice;
};

/// Fails each case, for a reason that they share.
std::vector<Mark> all_failed(const std::vector<Case>& cases, const std::string& reason);

/// Gradescope's results.json. It is valid whatever bytes the advice has; long advice loses its
/// middle.
std::string results_json(const std::vector<Mark>& marks);

/// Where the marks go.
class ResultsFile {
 public:
  /// At once fails every case there, so that a check that is killed leaves no earlier student's
  /// marks. Throws common::Error if `path` cannot be written, or names source code.
  ResultsFile(const std::string& path, const std::vector<Case>& cases);

  void write(const std::vector<Mark>& marks) const;

 private:
  std::string path_;
};

}  // namespace checker
