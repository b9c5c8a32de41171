#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>

#include "common/io/File.hpp"
#include "ghj/paged/Layout.hpp"

namespace ghj::paged {

/// The course's view of a file: numbered pages, no cache, and a count of the pages moved.
class File {
 public:
  /// Told now and then how many pages have been read and written in all.
  using Watcher = std::function<void(std::uint64_t pages_moved)>;

  explicit File(common::File& bytes, Watcher watcher = {})
      : bytes_(bytes), watcher_(std::move(watcher)) {}
  /// Opens the file of this name, and creates it if there is none.
  explicit File(const std::string& name);

  /// Throws common::IoError if the file ends first.
  void read(void* dst, int pageIndex, int numPages = 1);
  /// A write past the end makes the file longer.
  void write(const void* src, int pageIndex, int numPages = 1);

  /// These count pages, not calls.
  std::uint64_t getNumReads() const { return reads_; }
  std::uint64_t getNumWrites() const { return writes_; }

 private:
  void count(std::uint64_t& counter, int pages);

  std::shared_ptr<common::File> opened_;  ///< Null if the file is the caller's.
  common::File& bytes_;
  Watcher watcher_;
  std::uint64_t reads_ = 0;
  std::uint64_t writes_ = 0;
  std::uint64_t next_report_ = 0;
};

/// Reads `extent` into `frames`, as many pages at a time as fit, and calls `visit(Tuples)` on each
/// such batch.
template <typename Visit>
void scan(File& file, Extent extent, Frames frames, Visit&& visit) {
  for (int page = extent.first; page < extent.end(); page += frames.count) {
    const Frames batch{frames.data, std::min(frames.count, extent.end() - page)};
    file.read(batch.data, page, batch.count);
    visit(batch.tuples());
  }
}

}  // namespace ghj::paged
