#pragma once

#include <array>
#include <cstdint>
#include <functional>

#include "linhash/index/format/IndexFile.hpp"

namespace linhash::index {

struct Slot {
  PageId page = kNoPage;     ///< The first page of the bucket, which has none while it is empty.
  std::uint32_t splits = 0;  ///< Extendible: the local depth less the initial one.

  bool operator==(const Slot&) const = default;
};

/// An array of slots, kept in a radix tree of pages. It has no end: a slot that was never set is
/// empty, and a page of empty slots is not stored. So it allocates and releases pages as the
/// schemes set and clear slots, and is only as tall as its last slot in use demands.
class Directory {
 public:
  explicit Directory(IndexFile& file);

  Slot get(std::uint64_t position) {
    if (position != last_position_) last_slot_ = read(position);
    last_position_ = position;
    return last_slot_;
  }
  void set(std::uint64_t position, Slot slot);

  /// For when the file has been cleared.
  void reset() { last_slot_ = {}; }

  using SlotVisitor = std::function<void(std::uint64_t position, Slot)>;
  using PageVisitor = std::function<void(PageId)>;
  /// Visits the slots that are not empty, in order, and the tree's own pages.
  void for_each(const SlotVisitor& visit_slot, const PageVisitor& visit_page);

 private:
  Slot read(std::uint64_t position);
  PinnedPage fetch(PageId id, unsigned level);
  /// Returns the subtree's root, which may have been made or released.
  PageId set_below(PageId id, unsigned level, std::uint64_t position, Slot slot);
  void visit_below(PageId id, unsigned level, std::uint64_t first, const SlotVisitor& visit_slot,
                   const PageVisitor& visit_page);

  IndexFile& file_;
  /// How many positions a tree of each height covers.
  std::array<std::uint32_t, kMaxDirectoryHeight + 1> spans_{1};
  /// Sorted work asks for one slot many times in a row.
  std::uint64_t last_position_ = kMaxBuckets;
  Slot last_slot_;
};

}  // namespace linhash::index
