#include "ghj/paged/PageFile.hpp"

#include <algorithm>
#include <cstring>
#include <optional>
#include <sstream>
#include <unordered_set>

#include "common/Error.hpp"
#include "common/io/Backup.hpp"
#include "common/keys/MurmurHash.hpp"
#include "common/text/Utf8.hpp"

namespace ghj::paged {
namespace {

std::string page_of(common::File& file, int number) {
  std::string page(kPageBytes, '\0');
  file.read_at(bytes_in(number), page);
  return page;
}

struct Label {
  Layout layout;
  std::uint64_t tables = 0;  ///< Tells these tables from others that are written over them.
  std::uint64_t state = 0;   ///< Changes with any write.

  static Label of(common::File& file, Layout layout) {
    const int end = layout.tables().end();
    return {layout, common::murmur_hash(page_of(file, 0) + page_of(file, end - 1)),
            common::murmur_hash(page_of(file, end)) ^ file.modification_time() ^
                file.size().value_or(0) << 32};
  }
};

struct KnownTables {
  Layout layout;
  bool is_as_we_left_it;
};

std::optional<KnownTables> known_tables(common::File& file) {
  Label found;
  std::istringstream text(file.label());
  text >> found.layout.r_pages >> found.layout.s_pages >> found.tables >> found.state;
  const auto is_size = [](int pages) { return pages > 0 && pages <= kMaxTablePages; };
  if (!text || !is_size(found.layout.r_pages) || !is_size(found.layout.s_pages))
    return std::nullopt;
  const Label now = Label::of(file, found.layout);
  if (now.tables != found.tables) return std::nullopt;
  return KnownTables{found.layout, now.state == found.state};
}

/// Throws unless the file is whole pages, and starts as the course promises: with distinct keys.
void require_page_file(common::File& file, const std::string& advice) {
  const std::string page = page_of(file, 0);
  // Small numbers have zero bytes, and large ones are not UTF-8 for long.
  const common::Utf8Prefix valid = common::valid_utf8_prefix(page);
  if ((valid.length == page.size() || valid.cut) && page.find('\0') == std::string::npos) {
    throw common::InputError(file.name() + " is text, not a page file" + advice);
  }
  if (file.size().value_or(0) % kPageBytes != 0) {
    throw common::InputError(file.name() + " is not a page file, which is whole pages of " +
                             std::to_string(kPageBytes) + " bytes" + advice);
  }
  std::unordered_set<std::uint32_t> keys;
  for (std::size_t at = 0; at < kPageBytes; at += sizeof(Tuple)) {
    if (const auto key = common::load<Tuple>(&page[at]).a; !keys.insert(key).second) {
      throw common::InputError(file.name() + ": R has the key " + std::to_string(key) +
                               " more than once, so this is not a page file" + advice);
    }
  }
}

bool is_zero_from(common::File& file, std::uint64_t offset) {
  const std::string zeros(bytes_in(kBatchPages), '\0');
  std::string pages = zeros;
  for (; const std::size_t count = file.read_at(offset, pages); offset += count) {
    if (std::memcmp(pages.data(), zeros.data(), count) != 0) return false;
  }
  return true;
}

std::string sizes_of(Layout layout) {
  return "tables of " + std::to_string(layout.r_pages) + " and " + std::to_string(layout.s_pages) +
         " pages";
}

}  // namespace

PageFile::PageFile(common::FileSystem& files, const std::string& path, Layout layout,
                   const common::NoteSink& note)
    : file_(path == "-" ? nullptr : files.open(path, common::OpenMode::kUpdate)), layout_(layout) {
  if (!file_ || !file_->size()) {
    throw common::UsageError(path + " is not a regular file, which a join needs for its result");
  }
  if (!file_->lock(common::LockMode::kExclusive, /*wait=*/false)) {
    throw common::Error(path + " is in use by another join");
  }
  const std::string check_sizes = "; check --r-pages and --s-pages";
  const std::uint64_t size = file_->size().value_or(0);
  const std::uint64_t table_bytes = bytes_in(layout.tables().pages);
  if (size < table_bytes) {
    throw common::InputError(path + " has " + std::to_string(size) + " bytes, but " +
                             sizes_of(layout) + " need " + std::to_string(table_bytes) +
                             check_sizes);
  }
  const std::optional<KnownTables> known = known_tables(*file_);
  if (!known) require_page_file(*file_, "; GHJ paged gen writes one");
  const bool is_ours = known && known->is_as_we_left_it;
  if (is_ours && known->layout != layout) {
    throw common::InputError(path + " was made or last joined with " + sizes_of(known->layout) +
                             check_sizes + ", or join a copy of it");
  }
  if (!is_ours && !is_zero_from(*file_, table_bytes)) {
    note(path + " has bytes after " + sizes_of(layout) + ", where the result goes" + check_sizes +
         ". The file as it was is now " + common::save_backup(files, *file_, path));
  }
  kept_bytes_ = std::max<std::uint64_t>(size, bytes_in(layout.first_scratch_page()));
}

void PageFile::finish() {
  if (file_->size() > kept_bytes_) file_->truncate(kept_bytes_);
  label_tables(*file_, layout_);
  is_finished_ = true;
}

PageFile::~PageFile() {
  try {
    if (!is_finished_) finish();
  } catch (const common::IoError&) {
    // The layout allows any pages after the result, so the file is sound with them.
  }
}

void make_way_for_tables(common::FileSystem& files, const std::string& path,
                         const common::NoteSink& note) {
  if (!files.is_same_file(path, path)) return;  // It is not a regular file.
  const auto file = files.open(path, common::OpenMode::kRead);
  if (file->size() == 0) return;
  const std::optional<KnownTables> known = known_tables(*file);
  if (known && known->is_as_we_left_it) return;
  if (!known) require_page_file(*file, "; gen replaces nothing else");
  note(path + " may have been written by another program. The file as it was is now " +
       common::save_backup(files, *file, path));
}

void label_tables(common::File& file, Layout layout) {
  const Label label = Label::of(file, layout);
  std::ostringstream text;
  text << layout.r_pages << ' ' << layout.s_pages << ' ' << label.tables << ' ' << label.state;
  file.set_label(text.str());
}

}  // namespace ghj::paged
