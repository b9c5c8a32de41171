#include <array>

#include "ghj/commands/CostCommand.hpp"
#include "ghj/commands/CourseCommand.hpp"
#include "ghj/commands/ExerciseCommand.hpp"
#include "ghj/commands/JoinCommand.hpp"
#include "ghj/commands/PagedCommand.hpp"
#include "ghj/paged/MeteredNew.hpp"  // For the heap_bytes of `GHJ paged join`.

int main(int argc, char** argv) {
  constexpr std::array kSubcommands{ghj::tables::kJoinCommand, ghj::paged::kPagedCommand,
                                    ghj::kCostCommand, ghj::kExerciseCommand};
  return common::run_main(argc, argv, ghj::run_course, kSubcommands);
}
