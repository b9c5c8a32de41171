#ifndef PAGE_HPP
#define PAGE_HPP

#include <vector>

#include "constants.hpp"

class Page {
 public:
  bool load(int value);
  void print() const;
  void sortPage();
  std::vector<int> getData() const { return dataVec; }

 private:
  unsigned int TUPLES_PER_PAGE = PAGE_SIZE / TUPLE_SIZE;
  std::vector<int> dataVec;
};

#endif
