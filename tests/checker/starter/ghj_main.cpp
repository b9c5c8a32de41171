// Uses part 3 as the starter code does.

#include <iostream>

#include "Bucket.hpp"
#include "Join.hpp"
#include "Mem.hpp"
#include "constants.hpp"

using namespace std;

static void print_result(const vector<uint>& ids, Disk* disk) {
  cout << "Size of GHJ result: " << ids.size() << " pages" << endl;
  for (uint i = 0; i < ids.size(); i++) {
    cout << "Page " << i << " with disk id = " << ids[i] << endl;
    Page* page = disk->diskRead(ids[i]);
    page->print();
  }
}

int main(int argc, char** argv) {
  if (argc != 3) return 1;
  Disk disk;
  Mem mem;
  pair<uint, uint> left_rel = disk.read_data(argv[1]);
  pair<uint, uint> right_rel = disk.read_data(argv[2]);
  vector<Bucket> buckets = partition(&disk, &mem, left_rel, right_rel);
  print_result(probe(&disk, &mem, buckets), &disk);
}
