// Calls a student's LinHashIdx as the course's main.cpp does.

#include <iostream>
#include <string>

#include "../Harness.hpp"
#include STUDENT_HEADER

int main() {
  harness::enter("the constructor");
  auto* student = new LinHashIdx;
  for (std::string token; harness::next_token(token);) {
    if (token == "print") {
      harness::enter("print()");
      student->print();
    } else {
      harness::enter("insert()");
      student->insert(token);
    }
  }
  harness::enter("the destructor");
  delete student;
  std::cout.flush();
  harness::finish();
}
