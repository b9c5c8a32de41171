#include <array>

#include "ghj/CostCommand.hpp"
#include "ghj/CourseCommand.hpp"
#include "ghj/paged/PagedCommand.hpp"

int main(int argc, char** argv) {
  constexpr std::array kSubcommands{ghj::paged::kPagedCommand, ghj::kCostCommand};
  return common::run_main(argc, argv, ghj::run_course, kSubcommands);
}
