#pragma once

#include <string>

#include "tests/checker/engine/Compiler.hpp"
#include "tests/checker/engine/Part.hpp"
#include "tests/checker/engine/System.hpp"

namespace checker {

struct Conditions {
  /// Of processor time. A right program takes a few on any input.
  int milliseconds = 1000;
  /// What fresh memory holds. Zero would hide a member that was never set.
  int fill_byte = 0xA5;
};

/// A student's code, ready to run under course/Harness.cpp. Each run is a process of its own, in
/// a folder of ours.
class Program {
 public:
  /// `path` is the student's folder or file. Throws common::UsageError if it has nothing to check.
  Program(const Part& part, const std::string& path) : compiler_(part, path) {}

  /// Throws BuildFailure.
  Execution run(const TestInput& input, const Conditions& conditions = {});

  const Words& warnings() const { return compiler_.warnings(); }

 private:
  Compiler compiler_;
  WorkFolder work_;
};

}  // namespace checker
