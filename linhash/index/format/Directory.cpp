#include "linhash/index/format/Directory.hpp"

#include <algorithm>

namespace linhash::index {
namespace {

Slot slot_in(const PinnedPage& page, std::uint64_t i) {
  return common::load<Slot>(page.payload() + i * sizeof(Slot));
}

void put_slot(PinnedPage& page, std::uint64_t i, Slot slot) {
  const Slot old = slot_in(page, i);
  if (slot == old) return;
  page.set_count(page.count() + (slot != Slot{}) - (old != Slot{}));
  common::store(page.edit_payload() + i * sizeof(Slot), slot);
}

}  // namespace

Directory::Directory(IndexFile& file) : file_(file) {
  const std::uint64_t fanout = payload_bytes(file.page_bytes()) / sizeof(Slot);
  for (std::size_t height = 1; height < spans_.size(); ++height) {
    spans_[height] = static_cast<std::uint32_t>(
        std::min<std::uint64_t>(spans_[height - 1] * fanout, kMaxBuckets));
  }
}

inline PinnedPage Directory::fetch(PageId id, unsigned level) {
  PinnedPage page = file_.fetch(id, PageKind::kDirectory);
  if (page.header().level != level) file_.fail(id, "is at the wrong level of the directory");
  return page;
}

Slot Directory::read(std::uint64_t position) {
  const Header& header = file_.header();
  if (position >= spans_[header.directory_height]) return {};
  PageId id = header.directory_root;
  auto rest = static_cast<std::uint32_t>(position);
  for (unsigned level = header.directory_height; level > 1 && id != kNoPage; --level) {
    const std::uint32_t child = rest / spans_[level - 1];
    rest %= spans_[level - 1];
    id = slot_in(fetch(id, level), child).page;
  }
  return id == kNoPage ? Slot{} : slot_in(fetch(id, 1), rest);
}

void Directory::set(std::uint64_t position, Slot slot) {
  if (slot == get(position)) return;
  last_slot_ = slot;
  PageId& root = file_.header().directory_root;
  std::uint32_t& height = file_.header().directory_height;
  while (height == 0 || position >= spans_[height]) {
    ++height;
    if (root == kNoPage) continue;
    PinnedPage above = file_.allocate(PageKind::kDirectory, height);
    put_slot(above, 0, {root});
    root = above.id();
  }
  root = set_below(root, height, position, slot);
  if (root == kNoPage) height = 0;
  for (; height > 1; --height) {
    PinnedPage top = fetch(root, height);
    const PageId first_child = slot_in(top, 0).page;
    if (top.count() > 1 || first_child == kNoPage) break;
    file_.release(std::move(top));
    root = first_child;
  }
}

PageId Directory::set_below(PageId id, unsigned level, std::uint64_t position, Slot slot) {
  PinnedPage page = id == kNoPage ? file_.allocate(PageKind::kDirectory, level) : fetch(id, level);
  const std::uint64_t below = spans_[level - 1];
  const std::uint64_t i = position / below;
  if (level > 1) slot = {set_below(slot_in(page, i).page, level - 1, position % below, slot)};
  put_slot(page, i, slot);
  if (page.count() > 0) return page.id();
  file_.release(std::move(page));
  return kNoPage;
}

void Directory::for_each(const SlotVisitor& visit_slot, const PageVisitor& visit_page) {
  const Header& header = file_.header();
  if (header.directory_root == kNoPage) return;
  visit_below(header.directory_root, header.directory_height, 0, visit_slot, visit_page);
}

void Directory::visit_below(PageId id, unsigned level, std::uint64_t first,
                            const SlotVisitor& visit_slot, const PageVisitor& visit_page) {
  if (first >= kMaxBuckets) file_.fail(id, "is beyond the end of the directory");
  const PinnedPage page = fetch(id, level);
  visit_page(id);
  std::size_t in_use = 0;
  for (std::uint32_t i = 0; i < spans_[1]; ++i) {
    const Slot slot = slot_in(page, i);
    if (slot == Slot{}) continue;
    ++in_use;
    if (level == 1) {
      visit_slot(first + i, slot);
    } else {
      visit_below(slot.page, level - 1, first + i * spans_[level - 1], visit_slot, visit_page);
    }
  }
  if (in_use == 0 || in_use != page.count()) file_.fail(id, "miscounts its slots");
}

}  // namespace linhash::index
