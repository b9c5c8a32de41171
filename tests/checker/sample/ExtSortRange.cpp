#include "ExtSortRange.hpp"

#include <algorithm>
#include <iostream>

using namespace std;

void ExtSortRange::load(const string& input) { append(stoi(input)); }

void ExtSortRange::append(int value) {
  if (!pageRange.empty() && pageRange.back().load(value)) return;
  pageRange.emplace_back();
  pageRange.back().load(value);
}

void ExtSortRange::print() const {
  cout << "| ";
  for (size_t i = 0; i < pageRange.size(); i++) {
    if (i > 0) cout << "| ";
    pageRange[i].print();
  }
  cout << " |" << endl;
}

void ExtSortRange::extMergeSort() {
  int pass = 0;
  pass0Sort();
  do {
    cout << "-->pass " << pass++ << endl;
    print();
  } while (passMergeSort());
}

void ExtSortRange::pass0Sort() {
  for (Page& page : pageRange) page.sortPage();
  groupSize = 1;
}

// The handout lets a merge be done by std::sort.
bool ExtSortRange::passMergeSort() {
  if (groupSize >= pageRange.size()) return false;
  vector<Page> old;
  old.swap(pageRange);
  size_t span = groupSize * (BUFFER_PAGE - 1);
  for (size_t first = 0; first < old.size(); first += span) {
    vector<int> values;
    for (size_t i = first; i < min(first + span, old.size()); i++) {
      for (int value : old[i].getData()) values.push_back(value);
    }
    sort(values.begin(), values.end());
    for (int value : values) append(value);
  }
  groupSize = span;
  return true;
}
