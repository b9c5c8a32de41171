#include "extsort/Page.hpp"

#include <algorithm>

namespace extsort {

bool Page::load(int value) {
  if (full()) return false;
  dataVec.push_back(value);
  return true;
}

void Page::sort() { std::sort(dataVec.begin(), dataVec.end()); }

void Page::print(std::ostream& out) const {
  for (const int value : dataVec) out << value << ' ';
}

}  // namespace extsort
