#include "linhash/index/format/Chain.hpp"

#include <cstring>
#include <string>
#include <utility>

namespace linhash::index {

bool Chain::try_add(const Cell& cell) {
  if (head_ == kNoPage) head_ = file_.allocate(PageKind::kBucket).id();
  BucketPage first = first_page();
  if (!first.has_room(cell.bytes(), file_.settings())) return false;
  first.append(cell);
  return true;
}

void Chain::add(const Cell& cell) {
  if (try_add(cell)) return;
  BucketPage first = first_page();
  PinnedPage second = file_.allocate(PageKind::kBucket);
  std::memcpy(second.edit(), first.data(), file_.page_bytes());
  std::memset(first.edit_payload(), 0, payload_bytes(file_.page_bytes()));
  first.set_count(0);
  first.set_next(second.id());
  first.append(cell);
}

void Chain::erase(std::string_view key, std::uint16_t tag,
                  const std::function<Action(const Cell&)>& decide) {
  bool erased_any = false;
  // Entries only ever move to the current page from pages before it, which have been visited.
  for_each_page([&](BucketPage page) {
    const std::size_t old_size = page.size();
    Action action = Action::kKeep;
    for (std::size_t i = page.find(key, tag, 0); i < page.size(); i = page.find(key, tag, i)) {
      action = decide(page.cell(i));
      if (action == Action::kKeep) {
        ++i;
      } else {
        page.erase(i);
        if (action == Action::kEraseAndStop) break;
      }
    }
    if (page.size() < old_size) {
      erased_any = true;
      if (page.id() != head_) fill_from_first(std::move(page));
    }
    return action != Action::kEraseAndStop;
  });
  if (!erased_any) return;

  BucketPage first = first_page();
  if (first.size() > 0) return;
  if (first.next() != kNoPage) return promote(first, fetch(first.next()));
  file_.release(std::move(first));
  head_ = kNoPage;
}

void Chain::fill_from_first(BucketPage page) {
  BucketPage first = first_page();
  while (true) {
    while (first.size() == 0) {
      if (first.next() == page.id()) return promote(first, std::move(page));
      promote(first, fetch(first.next()));
    }
    const Cell last = first.cell(first.size() - 1);
    if (!page.has_room(last.bytes(), file_.settings())) return;
    page.append(last);
    first.erase(first.size() - 1);
  }
}

void Chain::promote(BucketPage& first, BucketPage second) {
  if (second.id() == first.id()) file_.fail(first.id(), "is part of a cycle");
  std::memcpy(first.edit(), second.data(), file_.page_bytes());
  file_.release(std::move(second));
}

void Chain::drain(const std::function<Chain&(const Cell&)>& destination) {
  std::string copy;
  for_each_page([&](BucketPage page) {
    // Released first, the page is the next that the destinations get.
    copy.assign(page.data(), file_.page_bytes());
    file_.release(std::move(page));
    const BucketView entries(copy.data(), copy.size());
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const Cell cell = entries.cell(i);
      destination(cell).add(cell);
    }
    return true;
  });
  head_ = kNoPage;
}

}  // namespace linhash::index
