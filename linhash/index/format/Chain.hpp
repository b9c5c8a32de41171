#pragma once

#include <functional>
#include <string_view>

#include "linhash/index/format/BucketPage.hpp"
#include "linhash/index/format/IndexFile.hpp"

namespace linhash::index {

/// The pages of one bucket, under any scheme.
///
///  1. No page is empty: an empty bucket has no page.
///  2. Only the first page may have room for any cell. Entries are added there, and a hole in
///     another page is filled from there. So adding never walks the chain.
///  3. The first page keeps its number for as long as the bucket has entries, so that the
///     directory changes only when `head()` goes to or from kNoPage.
class Chain {
 public:
  /// What `erase` does with an entry.
  enum class Action { kKeep, kErase, kEraseAndStop };

  explicit Chain(IndexFile& file, PageId head = kNoPage) : file_(file), head_(head) {}

  PageId head() const { return head_; }
  /// The chain must not be empty.
  BucketPage first_page() const { return fetch(head_); }

  /// Calls `visit` with each page, until it returns false.
  template <typename Visit>
  void for_each_page(Visit visit) const {
    file_.walk(head_, PageKind::kBucket, [&](PinnedPage page) {
      return visit(BucketPage(std::move(page), file_.page_bytes()));
    });
  }

  /// Returns false if that would take an overflow page.
  bool try_add(const Cell& cell);
  void add(const Cell& cell);
  /// Adds to a chain of one page that has room, and no entry with the cell's tag. Else returns
  /// false.
  bool try_add_new(const Cell& cell) {
    BucketPage page = first_page();
    if (page.next() != kNoPage || !page.has_room(cell.bytes(), file_.settings()) ||
        page.find_tag(cell.tag, 0) < page.size())
      return false;
    page.append(cell);
    return true;
  }

  /// Asks `decide` about each entry with this key and tag.
  void erase(std::string_view key, std::uint16_t tag,
             const std::function<Action(const Cell&)>& decide);

  /// Moves every entry to the chain that `destination` names for it, a page at a time.
  void drain(const std::function<Chain&(const Cell&)>& destination);

 private:
  BucketPage fetch(PageId id) const {
    return {file_.fetch(id, PageKind::kBucket), file_.page_bytes()};
  }
  /// Restores rule 2 for `page`, which may be released on the way.
  void fill_from_first(BucketPage page);
  /// The second page takes the place of the empty first one.
  void promote(BucketPage& first, BucketPage second);

  IndexFile& file_;
  PageId head_;
};

}  // namespace linhash::index
