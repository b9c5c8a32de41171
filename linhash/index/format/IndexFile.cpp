#include "linhash/index/format/IndexFile.hpp"

#include <array>
#include <cstring>
#include <limits>

#include "common/Error.hpp"
#include "linhash/index/format/BucketPage.hpp"

namespace linhash::index {

using common::Access;
using common::PageAddress;

IndexFile::IndexFile(const common::StoreWorkspace& workspace, const std::string& path,
                     Access access, const Settings& settings)
    : pager_(workspace.files, {path}, access, workspace.note),
      header_(access == Access::kRead || access == Access::kWrite ? Header::read(pager_)
                                                                  : Header::empty(settings)),
      pool_(pager_, page_format(), workspace.budget_bytes) {}

IndexFile::IndexFile(const common::StoreWorkspace& workspace, const std::string& path,
                     const std::function<Header(common::Pager&)>& read_header)
    : pager_(workspace.files, {path}, Access::kRead, workspace.note),
      header_(read_header(pager_)),
      pool_(pager_, page_format(), workspace.budget_bytes) {
  pool_.stop_reading_ahead();
}

common::PageFormat IndexFile::page_format() {
  return {.page_bytes = page_bytes(),
          .verify = [this](PageAddress at, const char* page) { verify(at.number, page); },
          .seal =
              [this](PageAddress at, char* page) {
                write_checksum({page, page_bytes()}, at.number);
              }};
}

void IndexFile::verify(PageId id, const char* page) const {
  if (!checksum_matches({page, page_bytes()}, id)) fail(id, "fails its checksum");
  if (common::load<PageHeader>(page).kind == PageKind::kBucket &&
      !BucketView(page, page_bytes()).is_well_formed(settings())) {
    fail(id, "has entries that do not fit in it");
  }
}

PinnedPage IndexFile::allocate(PageKind kind, unsigned level) {
  PageId id = header_.first_free;
  if (id != kNoPage) {
    if (header_.free_pages == 0) fail("the free list is longer than the header says");
    header_.first_free = fetch(id, PageKind::kFree).next();
    --header_.free_pages;
  } else if (header_.pages < std::numeric_limits<PageId>::max()) {
    id = header_.pages++;
  } else {
    throw common::InputError(path() + " is full; an index with a larger --page-size holds more");
  }
  PinnedPage page(pool_.create({id}));
  common::store(page.edit(), PageHeader{.kind = kind, .level = static_cast<std::uint8_t>(level)});
  return page;
}

void IndexFile::release(PinnedPage page) {
  std::memset(page.edit(), 0, page_bytes());
  common::store(page.edit(), PageHeader{.kind = PageKind::kFree, .next = header_.first_free});
  header_.first_free = page.id();
  ++header_.free_pages;
}

void IndexFile::clear() {
  pool_.clear();
  const std::uint64_t commits = header_.commits;
  header_ = Header::empty(settings());
  header_.commits = commits;
}

void IndexFile::commit() {
  if (header_.free_pages == header_.pages - 1) clear();
  ++header_.commits;
  pool_.commit(header_.to_page(), std::array{std::uint64_t{header_.pages} * page_bytes()});
}

void IndexFile::fail(std::string_view problem) const {
  throw DamageError(path() + " is damaged: " + std::string(problem));
}

void IndexFile::fail(PageId id, std::string_view problem) const {
  fail("page " + std::to_string(id) + ' ' + std::string(problem));
}

}  // namespace linhash::index
