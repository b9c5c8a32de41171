#include <array>

#include "extsort/CostCommand.hpp"
#include "extsort/CourseCommand.hpp"
#include "extsort/files/SortCommand.hpp"

int main(int argc, char** argv) {
  const std::array subcommands = {extsort::files::kSortCommand, extsort::kCostCommand};
  return common::run_main(argc, argv, extsort::run_course, subcommands);
}
