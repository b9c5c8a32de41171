#include <array>

#include "linhash/CourseCommand.hpp"
#include "linhash/index/IndexCommand.hpp"

int main(int argc, char** argv) {
  constexpr std::array kSubcommands = {linhash::index::kIndexCommand};
  return common::run_main(argc, argv, linhash::run_course, kSubcommands);
}
