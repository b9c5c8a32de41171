// Calls a student's ExtSortRange as the course's main.cpp does.

#include <iostream>
#include <string>

#include "../Harness.hpp"
#include STUDENT_HEADER

int main() {
  harness::enter("the constructor");
  auto* student = new ExtSortRange;
  for (std::string token; harness::next_token(token);) {
    if (token == "print") {
      harness::enter("print()");
      student->print();
    } else if (token == "sort") {
      harness::enter("extMergeSort()");
      student->extMergeSort();
    } else {
      harness::enter("load()");
      student->load(token);
    }
  }
  harness::enter("the destructor");
  delete student;
  std::cout.flush();
  harness::finish();
}
