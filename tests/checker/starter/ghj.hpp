#pragma once

// The headers of part 3, as the starter code's main.cpp expects them.

#include <utility>
#include <vector>

#include "ghj/Join.hpp"
#include "tests/checker/starter/Constant.hpp"

using namespace std;  // The headers of 2019 did this, and files from then rely on it.

using ghj::Bucket, ghj::Page, ghj::partition, ghj::probe, ghj::Record, ghj::uint;
STARTER_CONSTANT(ghj, RECORDS_PER_PAGE);
STARTER_CONSTANT(ghj, MEM_SIZE_IN_PAGE);
STARTER_CONSTANT(ghj, DISK_SIZE_IN_PAGE);

namespace starter {
inline ghj::Config config() {
  return {.records_per_page = ::RECORDS_PER_PAGE,
          .mem_size_in_page = ::MEM_SIZE_IN_PAGE,
          .disk_size_in_page = ::DISK_SIZE_IN_PAGE};
}

/// The result of probe(), which the main.cpp of 2018 keeps in a vector<int>.
struct ResultPages : vector<uint> {
  using vector<uint>::vector;
  // NOLINTBEGIN(google-explicit-constructor): it stands in for either vector.
  ResultPages(vector<uint> ids) : vector<uint>(std::move(ids)) {}
  operator vector<int>() const { return {begin(), end()}; }
  // NOLINTEND(google-explicit-constructor)
};
}  // namespace starter

struct Disk : ghj::Disk {
  Disk() : ghj::Disk(starter::config()) {}
};

struct Mem : ghj::Mem {
  Mem() : ghj::Mem(starter::config()) {}
};

inline starter::ResultPages probe(Disk* disk, Mem* mem, vector<Bucket>& partitions) {
  return ghj::probe(disk, mem, partitions);
}
