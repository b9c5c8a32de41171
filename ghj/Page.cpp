#include "ghj/Page.hpp"

#include <stdexcept>
#include <string>

namespace ghj {

const Record& Page::get_record(uint record_id) const {
  if (record_id >= size()) {
    throw std::out_of_range("there is no record " + std::to_string(record_id) + " in a page of " +
                            std::to_string(size()));
  }
  return records_[record_id];
}

void Page::loadRecord(const Record& record) {
  if (full()) throw std::logic_error("a record was loaded into a full page");
  records_.push_back(record);
}

void Page::loadPair(const Record& left, const Record& right) {
  if (size() + 2 > capacity_) throw std::logic_error("a pair was loaded into a full page");
  records_.insert(records_.end(), {left, right});
}

void Page::print(std::ostream& out) const {
  for (const Record& record : records_) record.print(out);
}

}  // namespace ghj
