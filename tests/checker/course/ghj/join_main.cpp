// Joins the input's records, which are "L KEY DATA" and "R KEY DATA", with a student's functions.

#include <fstream>

#include "../Harness.hpp"
#include "Watcher.hpp"

int main() {
  {
    ofstream left("left_rel.txt");
    ofstream right("right_rel.txt");
    for (string token; harness::next_token(token);) {
      (token[0] == 'L' ? left : right) << token.substr(2) << '\n';
    }
  }
  harness::watcher().run("left_rel.txt", "right_rel.txt");
  cout.flush();
  harness::finish();
}
