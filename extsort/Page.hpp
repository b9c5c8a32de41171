#pragma once

#include <iostream>
#include <memory>
#include <vector>

#include "extsort/constants.hpp"

namespace extsort {

/// A page of tuples, on disk or in the buffer. A tuple is one integer.
class Page {
 public:
  explicit Page(std::size_t tuples_per_page = PAGE_SIZE / TUPLE_SIZE)
      : TUPLES_PER_PAGE(tuples_per_page) {}

  /// Appends `value`. Returns false, and changes nothing, if the page is full.
  bool load(int value);

  const std::vector<int>& getData() const { return dataVec; }
  bool full() const { return dataVec.size() == TUPLES_PER_PAGE; }
  void clear() { dataVec.clear(); }
  /// The handout calls this `sort`, and the starter code `sortPage`.
  void sort();
  void sortPage() { sort(); }

  /// Prints each value, and a space after it.
  void print(std::ostream& out = std::cout) const;

 private:
  std::size_t TUPLES_PER_PAGE;
  std::vector<int> dataVec;
};

using Pages = std::vector<std::unique_ptr<Page>>;

}  // namespace extsort
