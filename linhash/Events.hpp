#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "common/trace/Observer.hpp"

// What LinHashIdx reports.

namespace linhash {

struct KeyFound {
  const std::string& key;
  std::size_t bucket;
};

struct KeyInserted {
  const std::string& key;
  std::size_t bucket;
  bool overflowed;
};

/// A bucket has been appended, and bucket `next` emptied of `keys`.
struct SplitBegun {
  const std::vector<std::string>& keys;
};

struct KeyDealt {
  const std::string& key;
  std::size_t bucket;
};

struct SplitEnded {
  std::size_t next;
  unsigned level;
};

using Observer = common::Observer<KeyFound, KeyInserted, SplitBegun, KeyDealt, SplitEnded>;

}  // namespace linhash
