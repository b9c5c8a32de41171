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

/// Something in an input that trips programs up, such as a negative key. Returns the advice for a
/// program that fails only with it, or nothing if the tokens do not have it.
using Hazard = std::string (*)(const Words& tokens);

/// A part that is right if its standard output is our program's, byte for byte.
class PromptPart : public Part {
 public:
  Verdict judge(const TestInput& input, const Execution& run) const override;
  std::string show(const TestInput& input) const override { return joined(input.tokens, " "); }

  /// The known mistake that prints just what the student's program did on the failure, and on
  /// most other trials. Failing that, the hazard that all such failures share, or a guess.
  std::string likely_mistake(const Trial& failure, const std::vector<Trial>& trials) const override;

 protected:
  virtual std::string right_output(const TestInput& input) const = 0;
  /// The commonest first.
  virtual std::vector<Mistake> known_mistakes() const = 0;
  /// An output without what the models leave out.
  virtual std::string as_modelled(const std::string& output) const { return output; }
  /// How far the algorithm got in an output, in passes or buckets. Stray printing leaves it alone.
  virtual std::size_t extent_of(const std::string& output) const = 0;
  /// Whether a line starts like one that the starter code prints.
  virtual bool could_print(const std::string& line) const = 0;
  virtual std::vector<Hazard> hazards() const = 0;
  /// For a failure that nothing else explains. May be empty.
  virtual std::string guess_from_output(const Trial& failure) const = 0;
  virtual std::string guess_from_breakdown(const Execution& run) const = 0;

 private:
  std::string best_known_mistake(const Trial& failure, const std::vector<Trial>& trials) const;
};

/// The numbers on a line of pages, which start at its first `|`.
Words values_of(const std::string& line);

/// Whether a key or value comes twice among the tokens.
bool has_repeated_number(Words tokens);

/// The first lines that differ. One is empty if its output has ended.
struct WrongLines {
  std::string right;
  std::string found;
};
WrongLines wrong_lines(const Verdict& verdict);

}  // namespace checker
