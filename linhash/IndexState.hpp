#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace linhash {

/// What an index holds, for one that does not start empty. The index takes it on trust: it must
/// obey the rules of the scheme, under the index's Config.
struct IndexState {
  struct Chain {
    std::size_t bucket = 0;  ///< Its number, as in Events.hpp.
    unsigned local_depth = 0;
    std::vector<std::string> keys;
  };
  std::vector<Chain> chains;  ///< One for each bucket; none for an index that starts as usual.
  unsigned level = 0;
  std::size_t next = 0;
  unsigned global_depth = 0;
};

}  // namespace linhash
