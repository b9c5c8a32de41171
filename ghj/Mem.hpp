#pragma once

#include <cstddef>
#include <iostream>
#include <vector>

#include "ghj/Config.hpp"
#include "ghj/Disk.hpp"
#include "ghj/Page.hpp"

namespace ghj {

/// The emulated memory: M pages, and the count of pages moved to and from the disk.
class Mem {
 public:
  /// Throws common::UsageError for sizes with which no join can run.
  explicit Mem(const Config& config = {});

  /// M
  uint size() const { return static_cast<uint>(pages_.size()); }

  /// Empties every page.
  void reset();

  /// The pointer is valid for as long as the Mem. Throws std::out_of_range for a bad id.
  Page* mem_page(uint mem_page_id);

  /// Replaces a page of memory with a page of the disk.
  void loadFromDisk(Disk* disk, uint disk_page_id, uint mem_page_id);

  /// Writes a page of memory to a new disk page, empties it, and returns the disk page's id.
  uint flushToDisk(Disk* disk, uint mem_page_id);

  std::size_t loadFromDiskTimes() const { return reads_; }
  std::size_t flushToDiskTimes() const { return writes_; }

  void print(std::ostream& out = std::cout) const;

 private:
  std::vector<Page> pages_;
  std::size_t reads_ = 0;
  std::size_t writes_ = 0;
};

}  // namespace ghj
