// Runs the examples of the README and the manual.
//
// In a ```console block, "$ " starts a command, "> " right after it continues the command, and the
// other lines are what it prints, on either stream. A line "..." stands for any lines, and "..." at
// the end of a line for the rest of that line. A page's commands share one folder, with data/ in
// it.

#include <gtest/gtest.h>

#include <filesystem>
#include <span>

#include "tests/support/Process.hpp"

namespace test {
namespace {

struct Example {
  std::string command;
  Words output;
};

std::vector<Example> examples_of(const std::string& page) {
  std::vector<Example> examples;
  bool in_block = false;
  for (const std::string& line : split(read_file(source_path(page)))) {
    if (line.starts_with("```")) {
      in_block = line == "```console";
    } else if (in_block && line.starts_with("$ ")) {
      examples.push_back({line.substr(2)});
    } else if (in_block && examples.empty()) {
      ADD_FAILURE() << page << " shows output without a command";
    } else if (in_block && line.starts_with("> ") && examples.back().output.empty()) {
      examples.back().command += '\n' + line.substr(2);
    } else if (in_block) {
      examples.back().output.push_back(line);
    }
  }
  return examples;
}

bool matches(std::span<const std::string> shown, std::span<const std::string> printed) {
  if (shown.empty())
    return std::all_of(printed.begin(), printed.end(), std::mem_fn(&std::string::empty));
  const std::string& line = shown[0];
  if (line == "...") {
    return matches(shown.subspan(1), printed) ||
           (!printed.empty() && matches(shown, printed.subspan(1)));
  }
  return !printed.empty() &&
         (line.ends_with("...") ? printed[0].starts_with(line.substr(0, line.size() - 3))
                                : printed[0] == line) &&
         matches(shown.subspan(1), printed.subspan(1));
}

TEST(Docs, EveryExamplePrintsWhatIsShown) {
  Words pages = {"README.md"};
  for (const std::string& name : list_directory(source_path("docs"))) {
    if (name.ends_with(".md")) pages.push_back("docs/" + name);
  }
  std::size_t count = 0;
  for (const std::string& page : pages) {
    const TempDir dir;
    std::filesystem::create_directory_symlink(source_path("data"), dir.path("data"));
    for (const Example& example : examples_of(page)) {
      const Outcome outcome = shell("exec 2>&1; " + example.command, dir);
      EXPECT_TRUE(matches(example.output, split(outcome.out)))
          << page << ": " << example.command << '\n'
          << outcome;
      ++count;
    }
  }
  EXPECT_GT(count, 20U);
}

}  // namespace
}  // namespace test
