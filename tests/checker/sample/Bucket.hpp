#ifndef BUCKET_HPP
#define BUCKET_HPP

#include <string>
#include <vector>

class Bucket {
 public:
  Bucket();
  ~Bucket();

  // True if the key went to an overflow page.
  bool insert(const std::string& key);
  bool contains(const std::string& key) const;
  // Moves the keys of the whole chain to `all`.
  void drain(std::vector<std::string>& all);
  void print() const;

 private:
  std::vector<std::string> keys;
  Bucket* overflowBucket;
};

#endif
