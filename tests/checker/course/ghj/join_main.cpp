// Joins the input's records, which are "L KEY DATA" and "R KEY DATA", with a student's functions.

#include <cstdio>
#include <fstream>

#include "../Harness.hpp"
#include "Watcher.hpp"

int main() {
  {
    // New files are quicker than emptied ones, as engine/System.cpp explains.
    for (const char* old : {"left_rel.txt", "right_rel.txt"}) remove(old);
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
