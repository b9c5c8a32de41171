#include "ghj/paged/Label.hpp"

#include <sstream>

#include "common/keys/MurmurHash.hpp"

// A label is four numbers: P_R, P_S, a hash of the tables and a hash of the file's state.

namespace ghj::paged {
namespace {

/// Tells these tables from others that are written over them.
std::uint64_t hash_of_tables(common::File& file, Layout layout) {
  return common::murmur_hash(page_of(file, 0) + page_of(file, layout.tables().end() - 1));
}

/// Changes with any write.
std::uint64_t hash_of_state(common::File& file, Layout layout) {
  return common::murmur_hash(page_of(file, layout.result().first)) ^ file.modification_time() ^
         file.size().value_or(0) << 32;
}

}  // namespace

std::string page_of(common::File& file, int number) {
  std::string page(kPageBytes, '\0');
  file.read_at(bytes_in(number), page);
  return page;
}

Provenance provenance_of(common::File& file) {
  Layout layout;
  std::uint64_t tables = 0;
  std::uint64_t state = 0;
  std::istringstream text(file.label());
  text >> layout.r_pages >> layout.s_pages >> tables >> state;
  const auto is_size = [](int pages) { return pages > 0 && pages <= kMaxTablePages; };
  if (!text || !is_size(layout.r_pages) || !is_size(layout.s_pages)) return {};
  if (tables != hash_of_tables(file, layout)) return {};
  if (state != hash_of_state(file, layout)) return {Origin::kModified, layout};
  return {Origin::kOurs, layout};
}

void label_tables(common::File& file, Layout layout) {
  std::ostringstream text;
  text << layout.r_pages << ' ' << layout.s_pages << ' ' << hash_of_tables(file, layout) << ' '
       << hash_of_state(file, layout);
  file.set_label(text.str());
}

}  // namespace ghj::paged
