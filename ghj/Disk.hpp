#pragma once

#include <cstdint>
#include <iostream>
#include <memory>
#include <utility>
#include <vector>

#include "ghj/Config.hpp"
#include "ghj/Page.hpp"

namespace common {
class LineReader;
}

namespace ghj {

/// The disk pages [first, second).
using PageRange = std::pair<uint, uint>;

/// The emulated disk. Page ids count from 0 and are never used twice.
class Disk {
 public:
  explicit Disk(const Config& config = {}) : config_(config) {}

  /// Stores a relation file on fresh pages, at least one. Each line is a record: the key, one
  /// space or tab, and the data.
  PageRange read_data(const char* file_name);
  PageRange read_data(common::LineReader& lines);

  /// The pointer stays valid until the page is discarded. Throws std::out_of_range for a bad id.
  Page* diskRead(uint page_id) const;

  /// Stores a copy of `page` and returns its id. Throws common::Error if the disk is full.
  uint diskWrite(const Page& page);

  /// Frees the real memory behind a page that will not be read again.
  void discard(uint page_id);

  void print(std::ostream& out = std::cout) const;
  void print(uint page_id, std::ostream& out = std::cout) const { diskRead(page_id)->print(out); }

 private:
  void check_room_for(std::uint64_t bytes) const;

  Config config_;
  std::vector<std::unique_ptr<Page>> pages_;
  std::uint64_t used_bytes_ = 0;
};

}  // namespace ghj
