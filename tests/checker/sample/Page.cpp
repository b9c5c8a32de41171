#include "Page.hpp"

#include <algorithm>
#include <iostream>

bool Page::load(int value) {
  if (dataVec.size() == TUPLES_PER_PAGE) return false;
  dataVec.push_back(value);
  return true;
}

void Page::print() const {
  for (int value : dataVec) std::cout << value << " ";
}

void Page::sortPage() { std::sort(dataVec.begin(), dataVec.end()); }
