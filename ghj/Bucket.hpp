#pragma once

#include <vector>

#include "ghj/Disk.hpp"
#include "ghj/constants.hpp"

namespace ghj {

/// One partition: the disk pages that hold its share of each relation.
class Bucket {
 public:
  explicit Bucket(Disk* disk) : disk_(disk) {}

  /// These return copies, as the course's do.
  std::vector<uint> get_left_rel() const { return left_rel_; }
  std::vector<uint> get_right_rel() const { return right_rel_; }

  /// These add a disk page, and its records to the count below.
  void add_left_rel_page(uint page_id);
  void add_right_rel_page(uint page_id);

  uint num_left_rel_record = 0;
  uint num_right_rel_record = 0;

 private:
  Disk* disk_;
  std::vector<uint> left_rel_;
  std::vector<uint> right_rel_;
};

}  // namespace ghj
