#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "common/trace/Observer.hpp"

// What the indexes report. In extendible hashing, a bucket's number is the bits that its keys
// share, with the first that is read as the lowest.

namespace linhash {

/// The key to insert is there already.
struct KeyFound {
  const std::string& key;
  std::size_t bucket;
};

struct KeyInserted {
  const std::string& key;
  std::size_t bucket;
  bool overflowed;
};

struct KeySought {
  const std::string& key;
  std::size_t bucket;
  bool found;
};

struct KeyRemoved {
  const std::string& key;
  std::size_t bucket;
  bool found;
};

/// A split has redistributed one of its keys.
struct KeyDealt {
  const std::string& key;
  std::size_t bucket;
};

// Linear hashing.

/// A bucket has been appended, and bucket `next` emptied of `keys`.
struct SplitBegun {
  const std::vector<std::string>& keys;
};

struct SplitEnded {
  std::size_t next;
  unsigned level;
};

/// The last bucket was empty, and has gone.
struct BucketDropped {
  std::size_t next;
  unsigned level;
};

// Extendible hashing.

/// The bucket has to split before it can take the key.
struct BucketFull {
  const std::string& key;
  std::size_t bucket;
};

struct DirectoryResized {
  unsigned global_depth;
};

/// `bucket` has been emptied of `keys`, and has given half of its slots to `image`.
struct BucketSplit {
  std::size_t bucket;
  std::size_t image;
  const std::vector<std::string>& keys;
};

/// The bucket that they make has the lower of the two numbers.
struct BucketsMerged {
  std::size_t emptied;
  std::size_t buddy;
};

using Observer =
    common::Observer<KeyFound, KeyInserted, SplitBegun, KeyDealt, SplitEnded, KeySought, KeyRemoved,
                     BucketDropped, BucketFull, DirectoryResized, BucketSplit, BucketsMerged>;

}  // namespace linhash
