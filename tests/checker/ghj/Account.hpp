#pragma once

#include <array>
#include <string>
#include <vector>

#include "tests/checker/ghj/Relations.hpp"

namespace checker {

/// The places of the two functions in an Account.
inline constexpr std::size_t kPartition = 0;
inline constexpr std::size_t kProbe = 1;
inline constexpr std::array kFunctionNames = {"partition()", "probe()"};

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
  std::vector<std::size_t> input_pages;  ///< Those that a bucket names as its own.
  std::vector<Records> result;           ///< Page by page.
  std::vector<Traffic> traffic;          ///< So far, after each function that returned.
  bool has_table_outside = false;
  bool has_table_overlap = false;
  std::array<std::string, 2> clues;  ///< From each function.
};

/// From what course/ghj/Watcher.hpp logged.
Account account_of_student(const Execution& run, const ghj::Config& config);
/// Of our own join.
Account account_of_reference(const TestInput& input);

Traffic traffic_during(const Account& account, std::size_t function);

/// Records and pairs as text, which is how they are both compared and shown. The course lets the
/// two records of a pair come in either order, so the lesser is put first.
std::string describe(const ghj::Record& record);
Words pairs_of(const Account& account);

/// The order of records and pairs is free, so these sort them: two texts differ only by a fault.
/// Each is empty if the join did not get so far.
std::string partitions_text(const Account& account);
std::string pairs_text(const Account& account);
std::string pages_text(const Account& account);

}  // namespace checker
