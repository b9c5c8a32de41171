// Uses part 3 as the starter code does.

#include <iostream>

#include "Bucket.hpp"
#include "Join.hpp"
#include "Mem.hpp"
#include "constants.hpp"

using namespace std;

template <typename Id>
static void print_result(vector<Id>& ids, Disk* disk) {
  cout << "Size of GHJ result: " << ids.size() << " pages" << endl;
  for (uint i = 0; i < ids.size(); i++) {
    cout << "Page " << i << " with disk id = " << ids[i] << endl;
    Page* page = disk->diskRead(static_cast<uint>(ids[i]));
    page->print();
  }
}

/// With a third argument, it keeps the result as the main.cpp of 2018 does.
int main(int argc, char** argv) {
  if (argc < 3) return 1;
  Disk disk;
  Mem mem;
  pair<uint, uint> left_rel = disk.read_data(argv[1]);
  pair<uint, uint> right_rel = disk.read_data(argv[2]);
  vector<Bucket> buckets = partition(&disk, &mem, left_rel, right_rel);
  if (argc > 3) {
    vector<int> ids = probe(&disk, &mem, buckets);
    print_result(ids, &disk);
  } else {
    vector<uint> ids = probe(&disk, &mem, buckets);
    print_result(ids, &disk);
  }
}
