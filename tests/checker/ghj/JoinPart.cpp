// Part 3 of the assignment: Join.cpp.

#include "tests/checker/engine/System.hpp"
#include "tests/checker/ghj/Judge.hpp"
#include "tests/checker/ghj/Relations.hpp"

namespace checker {
namespace {

class JoinPart : public Part {
 public:
  Recipe recipe() const override {
    return {.usage = "make check-join JOIN=path/to/Join.cpp",
            .standard = 14,
            .folder = "ghj",
            .handed_in = {"Join"},
            .supplied = {"constants", "Join", "Bucket", "Mem", "Disk", "Page", "Record"},
            .required =
                "It must define partition() and probe() as the course's Join.hpp declares "
                "them, outside any namespace.",
            .constants = {"RECORDS_PER_PAGE", "MEM_SIZE_IN_PAGE"}};
  }

  bool is_of_2018(const std::string& source) const override {
    std::string code;
    for (const std::string& line : split(source)) {
      code += without_spaces(line.substr(0, line.find("//")));
    }
    return contains(code, "<int>probe(Disk") && !contains(code, "uint>probe(Disk") &&
           !contains(code, "unsignedint>probe(Disk");
  }

  std::vector<Case> cases() const override { return join_cases(); }
  bool is_fair(const TestInput& input) const override { return smaller_relation_fits(input); }
  Verdict judge(const TestInput& input, const Execution& run) const override {
    return judge_join(input, run);
  }

  std::string show(const TestInput& input) const override {
    std::string text;
    for (const char side : {'L', 'R'}) {
      const Records relation = relation_of(input, side);
      text += concat(side == 'L' ? "left_rel.txt, " : "right_rel.txt, ",
                     counted(relation.size(), "record"), "\n");
      for (const ghj::Record& record : relation) {
        text += concat("    ", record.key(), " ", record.data(), "\n");
      }
    }
    return text;
  }

  std::string explaining_command(const TestInput& input) const override {
    std::string command;
    std::string files;
    for (const char side : {'L', 'R'}) {
      const std::string file = typed_build_path(side == 'L' ? "check_left.txt" : "check_right.txt");
      // No record of the cases has a quote, a backslash or a percent sign.
      command += "printf -- '";
      for (const ghj::Record& record : relation_of(input, side)) {
        command += concat(record.key(), " ", record.data(), "\\n");
      }
      command += concat("' >", file, " && ");
      files += ' ' + file;
    }
    return concat(command, typed_build_path("GHJ"), " --explain --records-per-page ",
                  input.constants[0], " --mem-pages ", input.constants[1], files);
  }
};

}  // namespace

std::unique_ptr<Part> make_part() { return std::make_unique<JoinPart>(); }

}  // namespace checker
