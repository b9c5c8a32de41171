#include "ghj/paged/GuardedFile.hpp"

#include <algorithm>
#include <atomic>
#include <cstring>

#include "common/Error.hpp"
#include "common/io/Backup.hpp"
#include "common/storage/FileKind.hpp"
#include "common/system/Pipeline.hpp"
#include "common/text/Utf8.hpp"
#include "ghj/paged/Label.hpp"

namespace ghj::paged {
namespace {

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
  if (const auto key = common::repeated_key_in(page)) {
    throw common::InputError(file.name() + ": R has the key " + std::to_string(*key) +
                             " more than once, so this is not a page file" + advice);
  }
}

/// The result's pages are a third of the file, so the cores share the reading.
bool is_zero_between(common::File& file, std::uint64_t begin, std::uint64_t end) {
  constexpr std::uint64_t kTaskBytes = 8 << 20;
  constexpr std::size_t kMaxThreads = 4;
  std::atomic<bool> is_zero = true;
  const auto check = [&](std::size_t /*thread*/, std::size_t task) {
    std::string pages(bytes_in(kBatchPages), '\0');
    const std::uint64_t first = begin + task * kTaskBytes;
    for (std::uint64_t at = first; at < first + kTaskBytes && is_zero; at += pages.size()) {
      const std::size_t count = file.read_at(at, pages);
      if (count == 0) break;
      // The first byte is zero, and each is like the next.
      if (pages[0] != 0 || std::memcmp(&pages[0], &pages[1], count - 1) != 0) is_zero = false;
    }
  };
  common::run_in_parallel(kMaxThreads, (end - begin + kTaskBytes - 1) / kTaskBytes, check);
  return is_zero;
}

std::string sizes_of(Layout layout) {
  return "tables of " + std::to_string(layout.r_pages) + " and " + std::to_string(layout.s_pages) +
         " pages";
}

std::unique_ptr<common::File> open_and_lock(common::FileSystem& files, const std::string& path) {
  auto file = path == "-" ? nullptr : files.open(path, common::OpenMode::kUpdate);
  if (!file || !file->size()) {
    throw common::UsageError(path + " is not a regular file, which a join needs for its result");
  }
  if (!file->lock(common::LockMode::kExclusive, /*wait=*/false)) {
    throw common::Error(path + " is in use by another join");
  }
  return file;
}

}  // namespace

GuardedFile::GuardedFile(common::FileSystem& files, const std::string& path, Layout layout,
                         const common::NoteSink& note)
    : file_(open_and_lock(files, path)), layout_(layout) {
  const std::string check_sizes = "; check --r-pages and --s-pages";
  const std::uint64_t size = file_->size().value_or(0);
  const std::uint64_t table_bytes = bytes_in(layout.tables().pages);
  if (size < table_bytes) {
    throw common::InputError(path + " has " + std::to_string(size) + " bytes, but " +
                             sizes_of(layout) + " need " + std::to_string(table_bytes) +
                             check_sizes);
  }
  const auto [origin, labelled] = provenance_of(*file_);
  if (origin == Origin::kOurs && labelled != layout) {
    throw common::InputError(path + " was made or last joined with " + sizes_of(labelled) +
                             check_sizes + ", or join a copy of it");
  }
  if (origin == Origin::kForeign) require_page_file(*file_, "; GHJ paged gen writes one");
  if (origin != Origin::kOurs && !is_zero_between(*file_, table_bytes, size)) {
    note(path + " has bytes after " + sizes_of(layout) + ", where the result goes" + check_sizes +
         ". The file as it was is now " + common::save_backup(files, *file_, path));
  }
  kept_bytes_ = std::max<std::uint64_t>(size, bytes_in(layout.first_scratch_page()));
}

void GuardedFile::finish() {
  if (file_->size() > kept_bytes_) file_->truncate(kept_bytes_);
  label_tables(*file_, layout_);
  is_finished_ = true;
}

GuardedFile::~GuardedFile() {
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
  const Origin origin = provenance_of(*file).origin;
  if (origin == Origin::kOurs) return;
  if (origin == Origin::kForeign) require_page_file(*file, "; gen replaces nothing else");
  note(path + " may have been written by another program. The file as it was is now " +
       common::save_backup(files, *file, path));
}

}  // namespace ghj::paged
