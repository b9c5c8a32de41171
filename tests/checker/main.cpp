// check_PART PATH [CASE...]: checks a student's folder or file. checks.mk calls the three of these.
// Exits with 0 if all is right, 1 if not, and 2 if it could not check.

#include <csignal>
#include <iostream>

#include "tests/checker/engine/Check.hpp"

int main(int argc, char** argv) {
  using namespace checker;
  unwind_on_signals();
  try {
    const std::unique_ptr<Part> part = make_part();
    Program program(*part, argc > 1 ? argv[1] : "");
    return check(*part, program, Words(argv + std::min(argc, 2), argv + argc), std::cout) ? 0 : 1;
  } catch (const Interrupted& interrupted) {
    std::signal(interrupted.signal, SIG_DFL);
    std::raise(interrupted.signal);
  } catch (const std::exception& error) {
    std::cerr << "Error: " << common::escape_controls(error.what()) << '\n';
  }
  return 2;
}
