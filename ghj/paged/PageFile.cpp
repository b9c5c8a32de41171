#include "ghj/paged/PageFile.hpp"

#include <algorithm>

#include "common/Error.hpp"
#include "common/text/Utf8.hpp"
#include "ghj/paged/File.hpp"

namespace ghj::paged {
namespace {

std::string page_at(common::File& file, std::uint64_t offset) {
  std::string page(kPageBytes, '\0');
  file.read_at(offset, page);
  return page;
}

/// Small numbers have zero bytes, and large ones are not UTF-8 for long.
bool is_text(std::string_view page) {
  const common::Utf8Prefix valid = common::valid_utf8_prefix(page);
  return (valid.length == page.size() || valid.cut) && page.find('\0') == std::string_view::npos &&
         page.find('\n') != std::string_view::npos;
}

/// Whether the file looks like one with larger tables: it is too long, ends in an empty result
/// page, and has tuples where this layout's result starts that no earlier join can have put there.
bool has_larger_tables(common::File& file, std::uint64_t file_bytes, Layout layout) {
  if (file_bytes <= bytes_in(layout.first_scratch_page()) ||
      page_at(file, file_bytes - kPageBytes).find_first_not_of('\0') != std::string::npos) {
    return false;
  }
  const auto first = common::load<Tuple>(page_at(file, bytes_in(layout.result().first)).data());
  if (first.a == 0) return false;
  bool may_be_result = false;
  std::string buffer(bytes_in(kBatchPages), '\0');
  File pages(file);
  scan(pages, layout.r(), {buffer.data(), kBatchPages}, [&](Tuples batch) {
    for (std::size_t i = 0; i < batch.size; ++i) may_be_result |= batch[i].b == first.a;
  });
  return !may_be_result;
}

/// Returns the copy's name, which no file had.
std::string save_copy(common::FileSystem& files, common::File& file, const std::string& path) {
  std::string name = path + ".bak";
  while (files.exists(name)) name += '~';
  const auto copy = files.create_output(name);
  common::copy_contents(file, *copy);
  copy->sync();
  copy->publish();
  files.copy_permissions(path, name);
  return name;
}

}  // namespace

PageFile::PageFile(common::FileSystem& files, const std::string& path, Layout layout,
                   const common::NoteSink& note)
    : file_(path == "-" ? nullptr : files.open(path, common::OpenMode::kUpdate)) {
  if (!file_ || !file_->size()) {
    throw common::UsageError(path + " is not a regular file, which a join needs for its result");
  }
  if (!file_->lock(common::LockMode::kExclusive, /*wait=*/false)) {
    throw common::Error(path + " is in use by another join");
  }
  const std::uint64_t size = file_->size().value_or(0);
  const std::string sizes = path + " has " + std::to_string(size) + " bytes, but tables of " +
                            std::to_string(layout.r_pages) + " and " +
                            std::to_string(layout.s_pages) + " pages ";
  if (const std::uint64_t needed = bytes_in(layout.tables().pages); size < needed) {
    throw common::InputError(sizes + "need " + std::to_string(needed) +
                             "; check --r-pages and --s-pages");
  }
  if (is_text(page_at(*file_, 0))) {
    throw common::InputError(path + " is text, not a page file; GHJ paged gen writes one");
  }
  // The layout allows any stale pages after S, so this is no reason to refuse.
  if (has_larger_tables(*file_, size, layout)) {
    note(sizes +
         "are followed by more tuples, which the result overwrites; check --r-pages and --s-pages. "
         "The file as it was is now " +
         save_copy(files, *file_, path));
  }
  kept_bytes_ = std::max<std::uint64_t>(size, bytes_in(layout.first_scratch_page()));
}

PageFile::~PageFile() {
  try {
    if (file_->size() > kept_bytes_) file_->truncate(kept_bytes_);
  } catch (const common::IoError&) {
    // The layout allows any pages after the result, so the file is sound with them.
  }
}

}  // namespace ghj::paged
