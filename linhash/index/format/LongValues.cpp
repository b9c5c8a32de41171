#include "linhash/index/format/LongValues.hpp"

#include <algorithm>

namespace linhash::index {

LongValue write_long_value(IndexFile& file, std::string_view value) {
  PinnedPage page = file.allocate(PageKind::kValue);
  const LongValue where{static_cast<std::uint32_t>(value.size()), page.id()};
  while (true) {
    page.set_count(value.copy(page.edit_payload(), payload_bytes(file.page_bytes())));
    value.remove_prefix(page.count());
    if (value.empty()) return where;
    PinnedPage next = file.allocate(PageKind::kValue);
    page.set_next(next.id());
    page = std::move(next);
  }
}

void read_long_value(IndexFile& file, LongValue where, std::string& value) {
  value.clear();
  bool fits = where.size <= kMaxValueBytes;
  if (fits) value.reserve(where.size);
  file.walk(where.first_page, PageKind::kValue, [&](const PinnedPage& page) {
    fits &= page.count() <= std::min(payload_bytes(file.page_bytes()), where.size - value.size());
    if (fits) value.append(page.payload(), page.count());
    return fits;
  });
  if (!fits || value.size() != where.size) {
    file.fail(where.first_page, "starts a value of the wrong length");
  }
}

void release_long_value(IndexFile& file, LongValue where) {
  file.walk(where.first_page, PageKind::kValue, [&](PinnedPage page) {
    file.release(std::move(page));
    return true;
  });
}

}  // namespace linhash::index
