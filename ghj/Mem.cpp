#include "ghj/Mem.hpp"

#include <stdexcept>
#include <string>

#include "common/Error.hpp"

namespace ghj {

Mem::Mem(const Config& config) : pages_(config.mem_size_in_page, Page(config.records_per_page)) {
  if (config.records_per_page == 0 || config.records_per_page % 2 != 0) {
    throw common::UsageError("a page holds whole pairs, so --records-per-page must be even, not " +
                             std::to_string(config.records_per_page));
  }
  if (size() < 3) {
    throw common::UsageError(
        "--mem-pages must be at least 3: one each for input, output and the hash table");
  }
}

void Mem::reset() {
  for (Page& page : pages_) page.reset();
}

Page* Mem::mem_page(uint mem_page_id) {
  if (mem_page_id >= size()) {
    throw std::out_of_range("there is no memory page " + std::to_string(mem_page_id) +
                            ": memory has " + std::to_string(size()));
  }
  return &pages_[mem_page_id];
}

void Mem::loadFromDisk(Disk* disk, uint disk_page_id, uint mem_page_id) {
  mem_page(mem_page_id)->loadPage(disk->diskRead(disk_page_id));
  ++reads_;
}

uint Mem::flushToDisk(Disk* disk, uint mem_page_id) {
  Page* page = mem_page(mem_page_id);
  const uint disk_page_id = disk->diskWrite(*page);
  page->reset();
  ++writes_;
  return disk_page_id;
}

void Mem::print(std::ostream& out) const {
  for (uint page_id = 0; page_id < size(); ++page_id) {
    out << "Memory page id: " << page_id << '\n';
    pages_[page_id].print(out);
  }
}

}  // namespace ghj
