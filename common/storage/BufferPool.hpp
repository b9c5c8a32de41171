#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "common/storage/Pager.hpp"
#include "common/system/Background.hpp"
#include "common/system/Region.hpp"

namespace common {

/// A page of one of a Pager's files. Page n starts n pages into its file.
struct PageAddress {
  std::uint32_t number = 0;
  std::uint32_t file = 0;

  bool operator==(const PageAddress&) const = default;
};

struct PageFormat {
  std::size_t page_bytes;
  /// Sees each page that comes from a file, and throws if it is damaged.
  std::function<void(PageAddress, const char*)> verify;
  /// May finish a copy of each page that goes to a file, as with a checksum. Two threads may
  /// call it at once.
  std::function<void(PageAddress, char*)> seal = [](PageAddress, char*) {};
};

struct PageCounts {
  std::uint64_t reads = 0;
  std::uint64_t writes = 0;
};

/// Keeps a bounded number of pages in memory, and replaces them by the clock algorithm. When the
/// clock meets a changed page, all changed pages are written: in file order, and after one sync of
/// the journal. Memory is taken only as it is used.
class BufferPool {
  struct Frame {
    PageAddress address;
    std::uint32_t next_in_list;  ///< Frames are numbered from 1, so that zeroed memory is empty.
    std::uint16_t pins;
    bool dirty;
    bool referenced;
  };

 public:
  /// A pool has this many frames however small its cache.
  static constexpr std::size_t kMinFrames = 16;

  /// Keeps a page in memory. It must not outlive the pool.
  class Guard {
   public:
    Guard(Guard&& other) noexcept
        : frame_(std::exchange(other.frame_, nullptr)), bytes_(other.bytes_) {}
    Guard& operator=(Guard&& other) noexcept {
      std::swap(frame_, other.frame_);
      std::swap(bytes_, other.bytes_);
      return *this;
    }
    ~Guard() {
      if (frame_ != nullptr) --frame_->pins;
    }

    PageAddress address() const { return frame_->address; }
    const char* data() const { return bytes_; }
    /// The same bytes, for changing them.
    char* edit() {
      frame_->dirty = true;
      return bytes_;
    }

   private:
    friend BufferPool;
    Guard(Frame& frame, char* bytes) : frame_(&frame), bytes_(bytes) {
      ++frame.pins;
      frame.referenced = true;
    }

    Frame* frame_;
    char* bytes_;
  };

  BufferPool(Pager& pager, PageFormat format, std::uint64_t cache_bytes);

  Guard fetch(PageAddress address) {
    const std::uint32_t frame = find(address);
    return guard(frame != 0 ? frame : read_in(address));
  }
  /// A page of zeros in place of whatever the file has there, which is not read.
  Guard create(PageAddress address);

  /// The page if it is in memory, else null: for prefetching. Valid until the next other call.
  const char* peek(PageAddress address) const {
    const std::uint32_t frame = find(address);
    return frame != 0 ? bytes_of(frame) : nullptr;
  }

  /// Writes the changed pages that no guard holds.
  void flush();
  /// Forgets all pages, changed or not. No guard may exist.
  void clear();
  /// Flushes, and commits the Pager with this head and these file sizes. No guard may exist.
  void commit(std::string head, std::span<const std::uint64_t> sizes);

  /// For a file with unreadable pages, so that one of them does not fail the pages before it.
  void stop_reading_ahead() { reads_ahead_ = false; }

  PageCounts& counts() { return counts_; }
  std::size_t pinned_pages() const;

 private:
  /// Cache colouring: without this gap between pages, their headers would share a few cache sets.
  static constexpr std::size_t kStaggerBytes = 64;

  Frame& frame_at(std::uint32_t frame) const {
    return reinterpret_cast<Frame*>(frames_.data())[frame - 1];
  }
  char* bytes_of(std::uint32_t frame) const {
    return pages_.data() + (frame - 1) * (format_.page_bytes + kStaggerBytes);
  }
  Guard guard(std::uint32_t frame) { return {frame_at(frame), bytes_of(frame)}; }
  /// The first frame of the hash list for `address`. Page numbers are dense, so they need no
  /// mixing.
  std::uint32_t& list_of(PageAddress address) const {
    const std::size_t list = (address.number + address.file * (list_mask_ / 2)) & list_mask_;
    return reinterpret_cast<std::uint32_t*>(lists_.data())[list];
  }
  std::uint32_t find(PageAddress address) const {
    std::uint32_t frame = list_of(address);
    while (frame != 0 && frame_at(frame).address != address) frame = frame_at(frame).next_in_list;
    return frame;
  }

  std::uint32_t read_in(PageAddress address);
  void read_page(PageAddress address, char* bytes);
  /// A clean frame that is on no list.
  std::uint32_t take_frame();
  /// Has the memory of the frames to come made resident, once the pool has proved to be in use.
  void prefault_ahead();
  void link(std::uint32_t frame, PageAddress address);
  void unlink(std::uint32_t frame);
  /// Calls `visit` for each run of `frames` with consecutive pages, up to what one call transfers.
  template <typename Visit>
  void for_each_run(std::span<const std::uint32_t> frames, Visit visit) const;
  /// Writes frames that are in file order, and have been preserved.
  void write_out(std::span<const std::uint32_t> frames);
  /// True once for each page that the file had at the start of the transaction.
  bool needs_preserving(PageAddress address);

  Pager& pager_;
  PageFormat format_;
  std::uint32_t capacity_;
  std::size_t list_mask_;
  Region pages_;
  Background prefaulting_;
  Region frames_;
  Region lists_;
  std::uint32_t used_ = 0;
  std::uint32_t hand_ = 0;
  std::vector<std::vector<bool>> preserved_;  ///< By file and page.
  std::array<std::string, 2> staging_;        ///< For each thread of `write_out`.
  /// Pages from `window_start_` on, as the file has them, read ahead of a sweep.
  std::string window_;
  bool reads_ahead_ = true;
  PageAddress window_start_;
  PageAddress last_read_;
  std::uint32_t steps_forward_ = 0;  ///< Reads in a row that came just after the one before.
  PageCounts counts_;
};

using PageGuard = BufferPool::Guard;

}  // namespace common
