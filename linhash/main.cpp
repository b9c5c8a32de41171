#include <array>
#include <string>
#include <vector>

#include "linhash/commands/CourseCommand.hpp"
#include "linhash/commands/ExerciseCommand.hpp"
#include "linhash/commands/IndexCommand.hpp"
#include "linhash/commands/MalhCommand.hpp"

int main(int argc, char** argv) {
  using linhash::malh::kMalhCommand;
  constexpr std::array kSubcommands = {linhash::index::kIndexCommand, kMalhCommand,
                                       linhash::kExerciseCommand};

  // Through a link named "select", it is `linhash.exe malh select`.
  std::vector<char*> words(argv, argv + argc);
  std::string group(kMalhCommand.name);
  std::string name = argc > 0 ? argv[0] : "";
  name.erase(0, name.rfind('/') + 1);
  if (linhash::malh::is_course_program(name)) {
    words.insert(words.begin() + 1, {group.data(), name.data()});
  }
  return common::run_main(static_cast<int>(words.size()), words.data(), linhash::run_course,
                          kSubcommands);
}
