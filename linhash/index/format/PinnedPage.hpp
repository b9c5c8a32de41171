#pragma once

#include <cstddef>
#include <utility>

#include "common/bytes/Bytes.hpp"
#include "common/storage/BufferPool.hpp"
#include "linhash/index/format/Header.hpp"

namespace linhash::index {

/// A page of any kind, held in memory.
class PinnedPage {
 public:
  explicit PinnedPage(common::PageGuard guard) : guard_(std::move(guard)) {}

  PageId id() const { return guard_.address().number; }
  PageHeader header() const { return common::load<PageHeader>(data()); }
  std::size_t count() const { return header().count; }
  PageId next() const { return header().next; }

  void set_count(std::size_t count) {
    common::store(edit() + offsetof(PageHeader, count), static_cast<std::uint16_t>(count));
  }
  void set_next(PageId next) { common::store(edit() + offsetof(PageHeader, next), next); }

  const char* data() const { return guard_.data(); }
  char* edit() { return guard_.edit(); }
  const char* payload() const { return data() + sizeof(PageHeader); }
  char* edit_payload() { return edit() + sizeof(PageHeader); }

 private:
  common::PageGuard guard_;
};

}  // namespace linhash::index
