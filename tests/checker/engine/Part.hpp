#pragma once

// A checker compiles a student's files (Program), runs them on its cases, and explains the
// shortest input on which they fail (Check). All that differs among the three is in a Part.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "common/bytes/Ascii.hpp"
#include "tests/checker/engine/Text.hpp"

namespace checker {

/// What a student hands in, and how the course compiles it.
struct Recipe {
  std::string usage;     ///< How the checker is called.
  int standard;          ///< As in C++14.
  std::string folder;    ///< Below course/, with the headers and the main.cpp that we supply.
  Words handed_in;       ///< Names without extensions. The first has to be there.
  Words supplied;        ///< Likewise. The student's own files of these names are ignored.
  std::string required;  ///< What our main.cpp needs of the student, as a sentence.
  Words constants;       ///< Those that vary, in the order of that folder's constants.hpp.
};

struct TestInput {
  std::vector<unsigned> constants;
  Words tokens;
  std::string remark;             ///< Sets it apart from the case's other inputs.
  std::optional<int> last_stage;  ///< Faults of later stages do not count; see Verdict::stage.
};

/// A case passes if all of its inputs do.
struct Case {
  std::string name;
  std::vector<TestInput> inputs;
};

/// What a student's program did with an input.
struct Execution {
  std::string out;
  std::string err;
  Words log;              ///< The lines of harness::log.
  std::string breakdown;  ///< Why it did not reach the end, if it did not.
  bool is_endless = false;
  bool may_be_bad_index = false;  ///< It broke down as it would on an index out of range.

  /// A Verdict::kind for the breakdown. Its numbers change with the input, and whether time or
  /// memory runs out first is chance.
  std::string kind_of_breakdown() const {
    std::string kind = is_endless ? "endless" : breakdown;
    std::erase_if(kind, common::is_digit);
    return kind;
  }
};

struct Verdict {
  Words faults;  ///< A line for each, the first fault first. None means right.
  /// The same for all inputs with the same first fault, so that shortening can keep that.
  std::string kind;
  /// Of the first fault. One of a later stage may follow from one of an earlier.
  int stage = 0;
  std::string advice;    ///< The likely mistake, if this one run shows it.
  bool is_seen = false;  ///< The mistake was seen as it was made, not guessed from its effects.
  std::string right_output;
  std::string output;
};

struct Trial {
  TestInput input;
  Execution run;
  Verdict verdict;

  bool failed() const { return !verdict.faults.empty(); }
};

class Part {
 public:
  virtual ~Part() = default;

  virtual Recipe recipe() const = 0;
  /// Whether the text of the student's first file was written for the starter code of 2018.
  virtual bool is_of_2018(const std::string& /*source*/) const { return false; }

  /// From easy to hard. Each of the easy ones needs one thing, so that a slip fails few.
  virtual std::vector<Case> cases() const = 0;
  /// Whether an input, which may have lost some tokens, keeps the handout's promises.
  virtual bool is_fair(const TestInput& /*input*/) const { return true; }
  virtual Verdict judge(const TestInput& input, const Execution& run) const = 0;

  /// The input as the student would write it, in lines.
  virtual std::string show(const TestInput& input) const = 0;
  /// One line for any POSIX shell in the top folder, with which our program explains its steps on
  /// the input.
  virtual std::string explaining_command(const TestInput& input) const = 0;
  /// Explains `failure`, in the light of all the trials so far. May be empty.
  virtual std::string likely_mistake(const Trial& failure,
                                     const std::vector<Trial>& /*trials*/) const {
    return failure.verdict.advice;
  }
};

/// Each of the three checkers defines this.
std::unique_ptr<Part> make_part();

}  // namespace checker
