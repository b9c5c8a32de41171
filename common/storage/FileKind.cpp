#include "common/storage/FileKind.hpp"

#include <algorithm>
#include <bitset>
#include <cerrno>
#include <memory>
#include <unordered_set>
#include <utility>

#include "common/Error.hpp"
#include "common/bytes/Bytes.hpp"
#include "common/compression/Compression.hpp"
#include "common/io/Paths.hpp"
#include "common/storage/Stamp.hpp"
#include "common/text/TextDecoder.hpp"

// docs/index-format.md, docs/malh.md and docs/paged.md give the formats.

namespace common {
namespace {

constexpr std::size_t kPageFilePageBytes = 4096;

/// The 32-bit number at this position, counted in such numbers.
std::uint64_t word_at(std::string_view bytes, std::size_t position) {
  return load<std::uint32_t>(&bytes[4 * position]);
}

bool is_relation_info(std::string_view bytes) {
  constexpr std::size_t kInfoBytes = 84;
  if (bytes.size() != kInfoBytes) return false;
  const std::uint64_t attributes = word_at(bytes, 0);
  const std::uint64_t depth = word_at(bytes, 1);
  const std::uint64_t split_pointer = word_at(bytes, 2);
  return attributes <= 32 && depth < 32 &&
         word_at(bytes, 3) == (std::uint64_t{1} << depth) + split_pointer;
}

/// Whether each page of `start` holds just the tuples that it counts. Zeros alone would pass.
bool are_relation_pages(std::string_view start, std::uint64_t file_bytes) {
  constexpr std::size_t kRelationPageBytes = 1024;
  constexpr std::size_t kHeaderBytes = 12;
  if (file_bytes % kRelationPageBytes != 0 || start.find_first_not_of('\0') == start.npos) {
    return false;
  }
  for (; start.size() >= kRelationPageBytes; start.remove_prefix(kRelationPageBytes)) {
    const std::string_view payload = start.substr(kHeaderBytes, kRelationPageBytes - kHeaderBytes);
    const std::uint64_t used_bytes = word_at(start, 0);
    const auto tuples = std::ranges::count(payload.substr(0, used_bytes), '\0');
    if (used_bytes >= payload.size() || std::cmp_not_equal(tuples, word_at(start, 2)) ||
        payload.find_first_not_of('\0', used_bytes) != payload.npos) {
      return false;
    }
  }
  return true;
}

/// Text uses few of the 32 control characters, and binary numbers use most.
bool has_many_controls(std::string_view bytes) {
  std::bitset<256> seen;
  for (const char c : bytes) seen[static_cast<unsigned char>(c)] = true;
  return (seen & std::bitset<256>(0xFFFF'FFFF)).count() > 12;
}

/// A page file has no header. It is whole pages of binary numbers, whose first keys are distinct.
bool is_page_file(std::unique_ptr<File> file, std::string_view start, std::uint64_t file_bytes) {
  if (file_bytes % kPageFilePageBytes != 0 || file_bytes < 2 * kPageFilePageBytes ||
      !has_many_controls(start) || repeated_key_in(start)) {
    return false;
  }
  // So may compressed data and UTF-16 be. A label shows that their signature is there by chance.
  const bool is_labelled = !file->label().empty();
  PeekableSource source(std::move(file));
  return is_labelled || (compression_by_signature(source) == Compression::kNone &&
                         wide_encoding_of(start).empty());
}

/// Null unless it is a regular file that may be read.
std::unique_ptr<File> open_if_readable(FileSystem& files, const std::string& path) {
  if (!files.is_same_file(path, path)) return nullptr;
  try {
    return files.open(path, OpenMode::kRead);
  } catch (const IoError& error) {
    if (error.error_number() != EACCES) throw;
    return nullptr;
  }
}

FileKind kind_by_bytes(std::unique_ptr<File> file) {
  if (!file) return FileKind::kOther;
  const std::uint64_t size = file->size().value_or(0);
  std::string start(kPageFilePageBytes, '\0');
  start.resize(file->read_at(0, start));
  // Text may start with the same word as one of these, but has no small binary numbers after it.
  const bool has_numbers = start.find(std::string(2, '\0')) != std::string::npos;
  if (has_numbers && start.starts_with("trioHASH")) return FileKind::kIndex;
  if (has_numbers && start.starts_with("trioJNL")) return FileKind::kJournal;
  if ((has_numbers || size == kStampBytes) && is_stamp(start_of(*file))) return FileKind::kStamped;
  if (is_relation_info(start) || are_relation_pages(start, size)) return FileKind::kRelation;
  return is_page_file(std::move(file), start, size) ? FileKind::kPageFile : FileKind::kOther;
}

}  // namespace

FileKind kind_of_file(FileSystem& files, const std::string& path) {
  constexpr std::string_view kOverflowEnding = ".ovflow";
  std::unique_ptr<File> file = open_if_readable(files, path);
  const std::string target = follow_symlinks(path);
  // A relation's overflow file is empty until a page overflows.
  if (file && file->size() == 0 && target.ends_with(kOverflowEnding)) {
    const std::string relation = target.substr(0, target.size() - kOverflowEnding.size());
    file = open_if_readable(files, relation + ".info");
  }
  return kind_by_bytes(std::move(file));
}

std::string_view name_of(FileKind kind) {
  switch (kind) {
    case FileKind::kIndex:
      return "an index";
    case FileKind::kRelation:
      return "a file of a MALH relation";
    case FileKind::kStamped:
      return "an index or relation that is being changed or awaits recovery";
    case FileKind::kJournal:
      return "the journal of an index or relation";
    case FileKind::kPageFile:
      return "a page file";
    default:
      return "an ordinary file";
  }
}

std::optional<std::uint32_t> repeated_key_in(std::string_view page) {
  constexpr std::size_t kTupleBytes = 8;
  std::unordered_set<std::uint32_t> keys;
  for (std::size_t at = 0; at + kTupleBytes <= page.size(); at += kTupleBytes) {
    if (const auto key = load<std::uint32_t>(&page[at]); !keys.insert(key).second) return key;
  }
  return std::nullopt;
}

}  // namespace common
