#include <array>

#include "extsort/commands/CostCommand.hpp"
#include "extsort/commands/CourseCommand.hpp"
#include "extsort/commands/SortCommand.hpp"

int main(int argc, char** argv) {
  const std::array subcommands = {extsort::files::kSortCommand, extsort::kCostCommand};
  return common::run_main(argc, argv, extsort::run_course, subcommands);
}
