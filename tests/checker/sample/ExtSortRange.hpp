// A right part 2, in the course's style. The checker's tests spoil it line by line.

#ifndef EXTSORTRANGE_HPP
#define EXTSORTRANGE_HPP

#include <string>
#include <vector>

#include "Page.hpp"
#include "constants.hpp"

class ExtSortRange {
 public:
  void load(const std::string& input);
  void print() const;
  void extMergeSort();

 private:
  void pass0Sort();
  bool passMergeSort();
  void append(int value);

  unsigned int BUFFER_PAGE = MEM_BUFFER_SIZE / PAGE_SIZE;
  std::vector<Page> pageRange;
  size_t groupSize = 1;
};

#endif
