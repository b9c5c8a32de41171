#include <array>
#include <string>
#include <vector>

#include "extsort/commands/CostCommand.hpp"
#include "extsort/commands/CourseCommand.hpp"
#include "extsort/commands/ExerciseCommand.hpp"
#include "extsort/commands/SortCommand.hpp"

int main(int argc, char** argv) {
  std::array subcommands = {extsort::files::kSortCommand, extsort::kCostCommand,
                            extsort::kExerciseCommand};

  // Through a link named "sort", it is that subcommand.
  std::vector<char*> words(argv, argv + argc);
  std::string name = argc > 0 ? argv[0] : "";
  name.erase(0, name.rfind('/') + 1);
  if (name == subcommands[0].name) {
    words.insert(words.begin() + 1, name.data());
    subcommands[0].run = extsort::files::run_linked_sort;
  }
  return common::run_main(static_cast<int>(words.size()), words.data(), extsort::run_course,
                          subcommands);
}
