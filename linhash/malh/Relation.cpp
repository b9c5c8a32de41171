#include "linhash/malh/Relation.hpp"

#include <array>
#include <utility>

#include "common/Error.hpp"

namespace linhash::malh {
namespace {

using common::Access;
using common::PageAddress;
using common::StoreWorkspace;

std::vector<std::string> existing_paths(common::FileSystem& files, const std::string& name) {
  std::vector<std::string> paths = Relation::paths_of(name);
  if (!files.exists(paths[0])) {
    throw common::InputError("no such relation: " + name + " (there is no " + paths[0] + ")");
  }
  return paths;
}

}  // namespace

std::vector<std::string> Relation::paths_of(const std::string& name) {
  if (name.empty() || name.ends_with('/')) {
    throw common::UsageError(common::quote(name) + " is not a name for a relation");
  }
  return {name + ".info", name + ".data", name + ".ovflow"};
}

Relation::Relation(const StoreWorkspace& workspace, std::vector<std::string> paths, Access access)
    : pager_(workspace.files, std::move(paths), access, workspace.note),
      pool_(pager_,
            {kPageBytes, [this](PageAddress address, const char* page) { verify(address, page); }},
            workspace.budget_bytes) {}

Relation::Relation(const StoreWorkspace& workspace, const std::string& name, Access access)
    : Relation(workspace, existing_paths(workspace.files, name), access) {
  read_info();
}

Relation::Relation(const StoreWorkspace& workspace, const std::string& name, const Info& info)
    : Relation(workspace, paths_of(name), Access::kCreate) {
  info_ = info;
  for (std::uint32_t bucket = 0; bucket < info.pages; ++bucket) {
    add_primary_page(bucket);
    if (bucket % 4096 == 0) workspace.progress("pages written", bucket, info.pages);
  }
}

void Relation::read_info() {
  const auto expect_size = [this](std::uint32_t file, std::uint64_t bytes) {
    if (pager_.old_size(file) == bytes) return;
    fail(file, "it has " + std::to_string(pager_.old_size(file)) + " bytes instead of " +
                   std::to_string(bytes));
  };
  expect_size(kInfoFile, sizeof info_);
  pager_.read(kInfoFile, 0, {reinterpret_cast<char*>(&info_), sizeof info_});
  if (!info_.is_consistent()) fail(kInfoFile, "its counts or its choice vector are impossible");
  expect_size(kDataFile, std::uint64_t{info_.pages} * kPageBytes);
  const std::uint64_t overflow_bytes = pager_.old_size(kOverflowFile);
  if (overflow_bytes % kPageBytes != 0 || overflow_bytes / kPageBytes >= kNoPage) {
    fail(kOverflowFile, "it does not end at the end of a page");
  }
  overflow_pages_ = static_cast<std::uint32_t>(overflow_bytes / kPageBytes);
}

void Relation::verify(PageAddress address, const char* page) const {
  if (!TuplePage::is_well_formed(page, info_.attributes)) {
    fail(address, "does not hold what its counts say");
  }
  const std::uint32_t next = common::load<TuplePageHeader>(page).next;
  if (next != kNoPage && next >= overflow_pages_) {
    fail(address, "links to page " + std::to_string(next) + ", which is past the end of " +
                      pager_.name(kOverflowFile));
  }
}

TuplePage Relation::add_page(PageAddress address) {
  TuplePage page(pool_.create(address));
  page.set_next(kNoPage);
  return page;
}

TuplePage Relation::add_overflow_page() {
  if (overflow_pages_ == kNoPage - 1) {
    throw common::InputError(pager_.name(kOverflowFile) +
                             " has as many pages as the format allows");
  }
  return add_page({overflow_pages_++, kOverflowFile});
}

void Relation::commit() {
  pool_.commit({reinterpret_cast<const char*>(&info_), sizeof info_},
               std::array<std::uint64_t, 3>{sizeof info_, std::uint64_t{info_.pages} * kPageBytes,
                                            std::uint64_t{overflow_pages_} * kPageBytes});
}

void Relation::fail(std::uint32_t file, const std::string& problem) const {
  throw common::CorruptionError(pager_.name(file) + " is damaged: " + problem);
}

void Relation::fail(PageAddress page, const std::string& problem) const {
  fail(page.file, "page " + std::to_string(page.number) + ' ' + problem);
}

}  // namespace linhash::malh
