#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tests/checker/engine/Part.hpp"

namespace checker {

/// A mistake that students make, and a model of what a program with it prints.
struct Mistake {
  std::string advice;
  std::function<std::string(const TestInput&)> output;
};

/// A part that is right if its standard output is our program's, byte for byte.
class PromptPart : public Part {
 public:
  Verdict judge(const TestInput& input, const Execution& run) const override;
  std::string show(const TestInput& input) const override { return joined(input.tokens, " "); }

  /// The known mistake that prints just what the student's program did on the failure, and on
  /// most other trials. Failing that, what the difference suggests.
  std::string likely_mistake(const Trial& failure, const std::vector<Trial>& trials) const override;

 protected:
  virtual std::string right_output(const TestInput& input) const = 0;
  /// The commonest first.
  virtual std::vector<Mistake> known_mistakes() const = 0;
  /// An output without what the models leave out.
  virtual std::string as_modelled(const std::string& output) const { return output; }
  /// For a failure that no known mistake explains. May be empty.
  virtual std::string guess(const Trial& failure) const = 0;

 private:
  std::string best_known_mistake(const Trial& failure, const std::vector<Trial>& trials) const;
};

/// The numbers on a line of pages, which start at its first `|`.
Words values_of(const std::string& line);

/// Line `number` of `text`, or nothing if there is none.
std::string line_of(const std::string& text, std::size_t number);

}  // namespace checker
