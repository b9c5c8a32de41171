#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "common/storage/StoreWorkspace.hpp"
#include "linhash/malh/Info.hpp"
#include "linhash/malh/TuplePage.hpp"

namespace linhash::malh {

/// The three files of a relation, within one transaction: it holds their lock, and its changes
/// count only if `commit` returns. After an exception it can only be destroyed. The format has no
/// checksums, so sizes, counts and links are checked instead, and throw CorruptionError.
class Relation {
 public:
  /// The files, as PageAddress numbers them.
  static constexpr std::uint32_t kInfoFile = 0;
  static constexpr std::uint32_t kDataFile = 1;
  static constexpr std::uint32_t kOverflowFile = 2;
  /// Their paths, in that order. Throws UsageError for a name that cannot be one.
  static std::vector<std::string> paths_of(const std::string& name);

  /// Opens a relation, with Access::kRead or kWrite.
  Relation(const common::StoreWorkspace& workspace, const std::string& name, common::Access access);
  /// Creates one.
  Relation(const common::StoreWorkspace& workspace, const std::string& name, const Info& info);

  Info& info() { return info_; }
  std::uint32_t overflow_pages() const { return overflow_pages_; }

  TuplePage page_at(common::PageAddress address) { return TuplePage(pool_.fetch(address)); }
  TuplePage primary_page(std::uint32_t bucket) { return page_at({bucket, kDataFile}); }
  TuplePage overflow_page(std::uint32_t id) { return page_at({id, kOverflowFile}); }
  const char* peek(common::PageAddress address) const { return pool_.peek(address); }
  /// Makes the empty page of a bucket that `info` counts already.
  void add_primary_page(std::uint32_t bucket) { add_page({bucket, kDataFile}); }
  /// Adds an empty page at the end of the overflow file.
  TuplePage add_overflow_page();

  /// Calls `visit` with `page` and then with each page that follows it, until it returns false.
  template <typename Visit>
  void walk(TuplePage page, Visit visit) {
    for (std::uint32_t steps = 0; visit(page) && page.header().next != kNoPage; ++steps) {
      if (steps == overflow_pages_) fail(page.address(), "is part of a cycle");
      page = overflow_page(page.header().next);
    }
  }

  /// It is the last call.
  void commit();

  [[noreturn]] void fail(std::uint32_t file, const std::string& problem) const;
  [[noreturn]] void fail(common::PageAddress page, const std::string& problem) const;

 private:
  Relation(const common::StoreWorkspace& workspace, std::vector<std::string> paths,
           common::Access access);

  void read_info();
  void verify(common::PageAddress address, const char* page) const;
  TuplePage add_page(common::PageAddress address);

  common::Pager pager_;
  common::BufferPool pool_;
  Info info_{};
  std::uint32_t overflow_pages_ = 0;
};

}  // namespace linhash::malh
