#include "LinHashIdx.hpp"

#include <algorithm>
#include <bitset>
#include <iostream>

#include "constants.hpp"

using namespace std;

static size_t custom_hash(const string& key) {
  return USING_HASH ? hash<string>()(key) : static_cast<size_t>(stoi(key));
}

static string binary(size_t number, unsigned int digits) {
  return bitset<BITSET_LEN>(number).to_string().substr(BITSET_LEN - digits);
}

LinHashIdx::LinHashIdx() {
  next = 0;
  level = 0;
  while (directory.size() < roundSize()) directory.push_back(new Bucket());
}

LinHashIdx::~LinHashIdx() {
  for (Bucket* bucket : directory) delete bucket;
}

unsigned int LinHashIdx::roundSize() const { return INITIAL_NUM_BUCKETS << level; }

size_t LinHashIdx::bucketOf(const string& key) const {
  size_t bucket = custom_hash(key) % roundSize();
  if (bucket < next) bucket = custom_hash(key) % (2 * roundSize());
  return bucket;
}

bool LinHashIdx::contains(const string& key) const {
  return directory[bucketOf(key)]->contains(key);
}

void LinHashIdx::insert(const string& key) {
  if (contains(key)) return;
  bool overflowed = directory[bucketOf(key)]->insert(key);
  if (overflowed) split();
}

void LinHashIdx::split() {
  vector<string> keys;
  directory[next]->drain(keys);
  directory.push_back(new Bucket());
  sort(keys.begin(), keys.end());
  size_t modulus = 2 * roundSize();
  next++;
  if (next == roundSize()) {
    next = 0;
    level++;
  }
  for (const string& key : keys) {
    directory[custom_hash(key) % modulus]->insert(key);
  }
}

void LinHashIdx::print() const {
  unsigned int bits = 0;
  while ((1U << bits) < roundSize()) bits++;
  cout << "Level: " << level << endl;
  for (size_t i = 0; i < directory.size(); i++) {
    cout << (i == next ? "--> " : "    ");
    if (next > 0) cout << binary(i, bits + 1) << " ";
    cout << (i < roundSize() ? binary(i, bits) : string(bits, ' ')) << " ";
    directory[i]->print();
    cout << endl;
  }
  cout << endl;
}
