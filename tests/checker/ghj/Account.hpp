#pragma once

#include <string>
#include <vector>

#include "tests/checker/ghj/Relations.hpp"

namespace checker {

/// Counted from the start of the join.
struct Traffic {
  std::size_t reads = 0;
  std::size_t writes = 0;
  std::size_t empty_writes = 0;
};

/// What a join did, as far as it got.
struct Account {
  struct Placement {
    ghj::Record record;
    std::size_t bucket;
  };

  std::size_t buckets = 0;
  std::vector<Placement> left;
  std::vector<Placement> right;
  std::vector<Records> result;   ///< Page by page.
  std::vector<Traffic> traffic;  ///< After each function that returned.
  bool has_table_outside = false;
  std::string clue;
};

/// From what course/ghj/Watcher.hpp logged.
Account account_of_student(const Execution& run, const ghj::Config& config);
/// Of our own join. Has only the result and the traffic.
Account account_of_reference(const TestInput& input);

/// Records and pairs as text, which is how they are both compared and shown. The course lets the
/// two records of a pair come in either order, so the lesser is put first.
std::string describe(const ghj::Record& record);
Words pairs_of(const Account& account);

/// The result and the traffic; nothing if the join did not get so far.
std::string output_of(const Account& account);

}  // namespace checker
