#include "ghj/Bucket.hpp"

namespace ghj {

void Bucket::add_left_rel_page(uint page_id) {
  num_left_rel_record += disk_->diskRead(page_id)->size();
  left_rel_.push_back(page_id);
}

void Bucket::add_right_rel_page(uint page_id) {
  num_right_rel_record += disk_->diskRead(page_id)->size();
  right_rel_.push_back(page_id);
}

}  // namespace ghj
