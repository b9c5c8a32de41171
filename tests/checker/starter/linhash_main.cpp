// Uses part 1 as the starter code does.

#include <bitset>
#include <iostream>
#include <string>

#include "Bucket.hpp"
#include "LinHashIdx.hpp"
#include "constants.hpp"

using namespace std;

static_assert(bitset<BITSET_LEN>().size() == 8 && !USING_HASH);

int main() {
  LinHashIdx idx = LinHashIdx();
  string word;
  while (cin >> word && word != "exit") {
    if (word == "print") {
      idx.print();
    } else {
      idx.insert(word);
      if (!idx.contains(word)) return 1;
    }
  }
}
