#include <array>

#include "ghj/CostCommand.hpp"
#include "ghj/CourseCommand.hpp"
#include "ghj/paged/PagedCommand.hpp"
#include "ghj/tables/JoinCommand.hpp"

int main(int argc, char** argv) {
  constexpr std::array kSubcommands{ghj::tables::kJoinCommand, ghj::paged::kPagedCommand,
                                    ghj::kCostCommand};
  return common::run_main(argc, argv, ghj::run_course, kSubcommands);
}
