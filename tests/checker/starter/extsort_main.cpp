// Uses part 2 as the starter code does.

#include <iostream>
#include <string>
#include <vector>

#include "ExtSortRange.hpp"
#include "Page.hpp"
#include "constants.hpp"

using namespace std;

/// With an argument: fills one page with falling values, sorts it, and prints it twice.
static void try_a_page() {
  Page page;
  int value = 9;
  while (page.load(value)) value--;
  page.sortPage();
  page.print();
  for (int each : page.getData()) cout << each;
}

int main(int argc, char** /*argv*/) {
  if (argc > 1) try_a_page();
  ExtSortRange range = ExtSortRange();
  string word;
  while (cin >> word && word != "exit") {
    if (word == "print") {
      range.print();
    } else if (word == "sort") {
      range.extMergeSort();
    } else {
      range.load(word);
    }
  }
  cout << "exiting" << endl;
}
