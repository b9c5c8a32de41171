// check_PART [--results FILE] PATH [CASE...]: checks a student's folder or file. checks.mk calls
// the three of these. Exits with 0 if all is right, 1 if not, and 2 if it could not check.

#include <csignal>
#include <iostream>
#include <optional>

#include "tests/checker/engine/Check.hpp"

namespace checker {
namespace {

bool check_as_asked(Words arguments) {
  const std::unique_ptr<Part> part = make_part();
  std::vector<Case> cases = part->cases();
  std::optional<ResultsFile> results;
  if (arguments.size() >= 2 && arguments[0] == "--results") {
    results.emplace(arguments[1], cases);
    arguments.erase(arguments.begin(), arguments.begin() + 2);
  }
  if (arguments.empty()) arguments.emplace_back();

  try {
    cases = select_cases(*part, {arguments.begin() + 1, arguments.end()});
    Program program(*part, arguments[0]);
    std::vector<Mark> marks;
    const bool is_right = check(*part, program, cases, std::cout, results ? &marks : nullptr);
    if (results) results->write(marks);
    return is_right;
  } catch (const std::exception& error) {
    if (results) results->write(all_failed(cases, concat("Error: ", error.what())));
    throw;
  }
}

}  // namespace
}  // namespace checker

int main(int argc, char** argv) {
  using namespace checker;
  unwind_on_signals();
  try {
    return check_as_asked({argv + 1, argv + argc}) ? 0 : 1;
  } catch (const Interrupted& interrupted) {
    std::signal(interrupted.signal, SIG_DFL);
    std::raise(interrupted.signal);
  } catch (const std::exception& error) {
    std::cerr << "Error: " << common::escape_controls(error.what()) << '\n';
  }
  return 2;
}
