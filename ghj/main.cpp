#include <array>

#include "ghj/CourseCommand.hpp"
#include "ghj/paged/PagedCommand.hpp"

int main(int argc, char** argv) {
  constexpr std::array kSubcommands{ghj::paged::kPagedCommand};
  return common::run_main(argc, argv, ghj::run_course, kSubcommands);
}
