#include "Bucket.hpp"

#include <iostream>

#include "constants.hpp"

using namespace std;

Bucket::Bucket() { overflowBucket = nullptr; }

Bucket::~Bucket() { delete overflowBucket; }

bool Bucket::insert(const string& key) {
  if (keys.size() < MAX_BUCKET_SIZE) {
    keys.push_back(key);
    return false;
  }
  if (overflowBucket == nullptr) overflowBucket = new Bucket();
  overflowBucket->insert(key);
  return true;
}

bool Bucket::contains(const string& key) const {
  for (const string& held : keys) {
    if (held == key) return true;
  }
  return overflowBucket != nullptr && overflowBucket->contains(key);
}

void Bucket::drain(vector<string>& all) {
  for (const string& key : keys) all.push_back(key);
  keys.clear();
  if (overflowBucket != nullptr) overflowBucket->drain(all);
  delete overflowBucket;
  overflowBucket = nullptr;
}

void Bucket::print() const {
  cout << "| ";
  for (const string& key : keys) cout << key << " ";
  cout << "|";
  if (overflowBucket != nullptr) overflowBucket->print();
}
