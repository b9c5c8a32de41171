#pragma once

#include <functional>
#include <string>

#include "common/storage/StoreWorkspace.hpp"
#include "linhash/index/format/PinnedPage.hpp"

namespace linhash::index {

/// The pages of one index within one transaction: it checks them as they are read, and keeps the
/// list of free ones. After an exception it can only be destroyed, which undoes the transaction.
class IndexFile {
 public:
  /// `settings` is for Access::kCreate and kScratch.
  IndexFile(const common::StoreWorkspace& workspace, const std::string& path, common::Access access,
            const Settings& settings);
  /// Opens a damaged file for reading, with the header that `read_header` makes of it.
  IndexFile(const common::StoreWorkspace& workspace, const std::string& path,
            const std::function<Header(common::Pager&)>& read_header);

  const std::string& path() const { return pager_.name(0); }
  bool has_its_name() const { return pager_.has_its_name(); }
  Header& header() { return header_; }
  const Header& header() const { return header_; }
  const Settings& settings() const { return header_.settings; }
  std::size_t page_bytes() const { return settings().page_bytes; }
  common::BufferPool& pool() { return pool_; }

  /// Throws CorruptionError unless `id` is an intact page of this kind.
  PinnedPage fetch(PageId id, PageKind kind) {
    if (id == kNoPage || id >= header_.pages) fail(id, "is linked to, but is outside the index");
    PinnedPage page(pool_.fetch({id}));
    if (page.header().kind != kind) fail(id, "is not of the kind that its link says");
    return page;
  }
  /// An empty page: a free one if there is one.
  PinnedPage allocate(PageKind kind, unsigned level = 0);
  /// Wipes the page, and puts it on the free list.
  void release(PinnedPage page);

  /// Calls `visit` with each page of a list, until it returns false. It may release the page.
  template <typename Visit>
  void walk(PageId first, PageKind kind, Visit visit) {
    std::uint32_t steps = 0;
    for (PageId id = first; id != kNoPage;) {
      if (++steps > header_.pages) fail(id, "is part of a cycle");
      PinnedPage page = fetch(id, kind);
      id = page.next();
      if (!visit(std::move(page))) return;
    }
  }

  /// Makes the index empty.
  void clear();
  void commit();
  void destroy() { pager_.destroy(); }

  /// These throw DamageError.
  [[noreturn]] void fail(std::string_view problem) const;
  [[noreturn]] void fail(PageId id, std::string_view problem) const;

 private:
  common::PageFormat page_format();
  void verify(PageId id, const char* page) const;

  common::Pager pager_;
  Header header_;
  common::BufferPool pool_;
};

}  // namespace linhash::index
