#pragma once

#include <iostream>
#include <vector>

#include "ghj/Record.hpp"
#include "ghj/constants.hpp"

namespace ghj {

/// A page of records, on disk or in memory. Misuse throws std::logic_error.
class Page {
 public:
  explicit Page(uint records_per_page = RECORDS_PER_PAGE) : capacity_(records_per_page) {}

  uint size() const { return static_cast<uint>(records_.size()); }
  uint capacity() const { return capacity_; }
  bool empty() const { return records_.empty(); }
  bool full() const { return size() >= capacity_; }
  void reset() { records_.clear(); }

  /// The reference, like the iterators, is valid until the page changes.
  const Record& get_record(uint record_id) const;
  auto begin() const { return records_.begin(); }
  auto end() const { return records_.end(); }

  /// Appends a record. There must be room.
  void loadRecord(const Record& record);
  /// Appends the two records of a match. There must be room for both.
  void loadPair(const Record& left, const Record& right);
  /// Makes this page a copy of `other`.
  void loadPage(const Page* other) { records_ = other->records_; }

  void print(std::ostream& out = std::cout) const;

 private:
  uint capacity_;
  std::vector<Record> records_;
};

}  // namespace ghj
