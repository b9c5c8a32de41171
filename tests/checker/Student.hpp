#pragma once

// For the checkers' own tests: a student's folder, made of the files in sample/.

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <string>
#include <vector>

#include "tests/checker/engine/Check.hpp"
#include "tests/support/Process.hpp"

namespace test {

/// A way to spoil the sample, and what the checker has to say of it.
struct Spoiler {
  std::string file;
  std::string text;
  /// In this, WRONG is true while the mistake is switched on, and @ stands for `text`.
  std::string replacement;
  Words cases;
  Words report;  ///< Pieces of it, in order.
  /// If there are any, all cases are marked. Just these fail, each with the report's last piece.
  Words failing;
};

/// `text` has these pieces, in order.
inline testing::AssertionResult says(const std::string& text, const Words& pieces) {
  std::size_t position = 0;
  for (const std::string& piece : pieces) {
    position = text.find(piece, position);
    if (position == std::string::npos) {
      return testing::AssertionFailure() << "wanted \"" << piece << "\" in:\n" << text;
    }
  }
  return testing::AssertionSuccess();
}

class Student {
 public:
  explicit Student(const Words& sample_files) {
    for (const std::string& name : sample_files) {
      write(name, read_file(source_path("tests/checker/sample/" + name)));
    }
  }

  std::string path(const std::string& name = "") const { return dir_.path("my $work/" + name); }
  std::string read(const std::string& name) const { return read_file(path(name)); }

  void write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    write_file(path(name), text);
  }

  /// Replaces every `text`, of which there has to be one.
  void replace(const std::string& name, const std::string& text,
               const std::string& replacement) const {
    EXPECT_TRUE(contains(read(name), text)) << name << " has no " << text;
    write(name, replaced(read(name), text, replacement));
  }

  /// Compiles the folder once, with all of the mistakes, and switches on one after another.
  /// With none, every case has to pass. The command that the first report ends with has to work.
  void expect_caught(const std::vector<Spoiler>& spoilers) const {
    write("wrong.hpp",
          "#pragma once\n#include <cstdlib>\n"
          "inline bool wrong(int n) { return std::atoi(std::getenv(\"MISTAKE\")) == n; }\n");
    for (std::size_t i = 0; i < spoilers.size(); ++i) {
      const Spoiler& spoiler = spoilers[i];
      const std::string switched =
          replaced(spoiler.replacement, "WRONG", "wrong(" + std::to_string(i) + ")");
      replace(spoiler.file, spoiler.text, replaced(switched, "@", spoiler.text));
      write(spoiler.file, "#include \"wrong.hpp\"\n" + read(spoiler.file));
    }

    const auto part = checker::make_part();
    checker::Program program(*part, path());
    const auto report = [&](const std::string& mistake, const Words& cases, bool passes) {
      ::setenv("MISTAKE", mistake.c_str(), 1);
      std::ostringstream out;
      EXPECT_EQ(checker::check(*part, program, checker::select_cases(*part, cases), out), passes)
          << out.str();
      return out.str();
    };
    ASSERT_TRUE(says(report("-1", {}, true), {"ok    ", "\nAll ", " cases pass.\n"}));
    for (std::size_t i = 0; i < spoilers.size(); ++i) {
      SCOPED_TRACE(spoilers[i].replacement);
      const std::string text = report(std::to_string(i), spoilers[i].cases, false);
      EXPECT_TRUE(says(text, spoilers[i].report));
      // Either both outputs have a mark, or neither is shown.
      EXPECT_TRUE(contains(text, "\nYour output is right.\n\nThen ") ||
                  says(text, {"\nThe right output:", "\n  ! ", "\nYour output:", "\n  ! "}))
          << text;
      if (i == 0) expect_command_works(text);
      if (!spoilers[i].failing.empty()) expect_marks(*part, program, spoilers[i]);
    }
  }

 private:
  static void expect_command_works(const std::string& report) {
    const Words lines = split(report.substr(report.find("To see the right steps:")));
    const Outcome outcome = run({"sh", "-c", lines.at(1)}, "", source_path(""));
    EXPECT_EQ(outcome.status, 0) << lines[1] << outcome;
    EXPECT_TRUE(contains(outcome.err, " page")) << lines[1] << outcome;
  }

  static void expect_marks(const checker::Part& part, checker::Program& program,
                           const Spoiler& spoiler) {
    std::ostringstream out;
    std::vector<checker::Mark> marks;
    checker::check(part, program, part.cases(), out, &marks);
    Words failing;
    for (const checker::Mark& mark : marks) {
      if (mark.passed) continue;
      failing.push_back(mark.name);
      EXPECT_TRUE(says(mark.advice, {"FAIL  " + mark.name, spoiler.report.back()}));
    }
    EXPECT_EQ(failing, spoiler.failing);
  }

  static std::string replaced(std::string text, const std::string& old, const std::string& fresh) {
    for (auto at = text.find(old); at != std::string::npos;
         at = text.find(old, at + fresh.size())) {
      text.replace(at, old.size(), fresh);
    }
    return text;
  }

  TempDir dir_;
};

}  // namespace test
