#pragma once

#include <string>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "common/table/detect/Columns.hpp"

namespace ghj::tables {

/// Names the right table's columns in a result: `v`, `v_right`, `v_right_right` and so on, the
/// first that is free. Later ones count instead, as `v_right17`, so that the header of a table with
/// thousands of equal names grows only linearly.
class ColumnNamer {
 public:
  ColumnNamer(const common::Names& left, std::string suffix)
      : suffix_(std::move(suffix)), taken_(left.begin(), left.end()) {}

  std::string name_for(const std::string& wanted) {
    if (wanted.empty()) return wanted;
    // A repeated name goes on from where its last search ended.
    for (std::size_t& tries = tries_[wanted];;) {
      std::string name = candidate(wanted, tries++);
      if (taken_.insert(name).second) return name;
    }
  }

 private:
  static constexpr std::size_t kMaxSuffixes = 16;

  std::string candidate(std::string name, std::size_t number) const {
    if (number > kMaxSuffixes) return name + suffix_ + std::to_string(number);
    for (; number > 0; --number) name += suffix_;
    return name;
  }

  std::string suffix_;
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, std::size_t> tries_;
};

}  // namespace ghj::tables
