#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "common/Error.hpp"
#include "common/storage/Pager.hpp"

// Page 0 of an index, and what all pages share. docs/index-format.md describes the whole format.
// These structs are stored as they are: files in use depend on every field's place and meaning.

namespace linhash::index {

/// The file is an index that this program knows, but part of it is damaged or missing.
class DamageError : public common::CorruptionError {
 public:
  using CorruptionError::CorruptionError;
};

using PageId = std::uint32_t;
/// No link leads to the header, so its number is free to mean "none".
inline constexpr PageId kNoPage = 0;

inline constexpr std::uint32_t kMinPageBytes = 512;
inline constexpr std::uint32_t kMaxPageBytes = 64 << 10;
inline constexpr std::size_t kChecksumBytes = 8;
inline constexpr std::size_t kMaxValueBytes = 8 << 20;
inline constexpr std::uint32_t kMaxInitialBuckets = 1 << 24;
inline constexpr unsigned kMaxDepth = 31;
inline constexpr std::uint32_t kMaxBuckets = 1U << kMaxDepth;
/// Enough for kMaxBuckets with the smallest pages.
inline constexpr std::uint32_t kMaxDirectoryHeight = 6;
inline constexpr std::uint32_t kMaxBucketEntries = 65535;
/// Load factors are kept in thousandths, so that every platform splits at the same entry.
inline constexpr std::uint32_t kFullLoad = 1000;
inline constexpr std::uint32_t kLowestMaxLoad = 50;
inline constexpr std::uint32_t kHighestLoad = 10 * kFullLoad;

constexpr bool is_page_size(std::uint64_t bytes) {
  return std::has_single_bit(bytes) && bytes >= kMinPageBytes && bytes <= kMaxPageBytes;
}

enum class SchemeKind : std::uint16_t { kStatic = 1, kExtendible = 2, kLinear = 3 };
enum class HashKind : std::uint16_t { kMix = 1, kIdentity = 2 };

std::string_view name_of(SchemeKind scheme);
std::string_view name_of(HashKind hash);

/// What is chosen when an index is created.
struct Settings {
  SchemeKind scheme = SchemeKind::kLinear;
  HashKind hash = HashKind::kMix;
  std::uint32_t page_bytes = 4096;
  std::uint32_t initial_buckets = 1;
  std::uint32_t bucket_entries = 0;  ///< The most in a page; 0 for as many as fit.
  std::uint32_t min_load = 400;
  std::uint32_t max_load = 800;

  bool operator==(const Settings&) const = default;
  /// What is wrong with these settings; empty if nothing is.
  std::string problem() const;
  std::size_t max_key_bytes() const { return page_bytes / 4; }
};

/// The buckets that a scheme starts with unless it is told otherwise.
constexpr std::uint32_t default_buckets(SchemeKind scheme) {
  return scheme == SchemeKind::kStatic ? 128 : 1;
}

/// An amount of entries, and the bytes that they take in bucket pages.
struct Volume {
  std::uint64_t entries = 0;
  std::uint64_t bytes = 0;

  bool operator==(const Volume&) const = default;
  Volume& operator+=(const Volume& more) {
    entries += more.entries;
    bytes += more.bytes;
    return *this;
  }
};

struct Header {
  static constexpr std::array<char, 8> kMagic = {'t', 'r', 'i', 'o', 'H', 'A', 'S', 'H'};
  static constexpr std::uint32_t kVersion = 1;

  std::array<char, 8> magic = kMagic;
  std::uint32_t version = kVersion;
  std::uint32_t changing = 0;  ///< 1 during a change under a journal of version 1.
  std::uint64_t commits = 0;
  Volume volume;
  std::uint32_t pages = 1;  ///< In the file, this one and the free ones included.
  std::uint32_t free_pages = 0;
  PageId first_free = kNoPage;
  PageId directory_root = kNoPage;
  std::uint32_t directory_height = 0;
  std::uint32_t buckets = 0;
  std::uint32_t doublings = 0;        ///< Extendible: the global depth less the initial one.
  std::uint32_t deepest_buckets = 0;  ///< Extendible: how many have the global depth.
  Settings settings;

  bool operator==(const Header&) const = default;
  /// The header of an index without entries.
  static Header empty(const Settings& settings);
  /// Reads and checks page 0. Throws CorruptionError.
  static Header read_page(common::Pager& pager);
  /// The same, and checks the size of the file too.
  static Header read(common::Pager& pager);
  /// Page 0, with its checksum.
  std::string to_page() const;
};
static_assert(sizeof(Header) == 96 && std::has_unique_object_representations_v<Header>);

enum class PageKind : std::uint8_t { kBucket = 1, kDirectory = 2, kValue = 3, kFree = 4 };

/// The start of every page but the header.
struct PageHeader {
  PageKind kind;
  std::uint8_t level;   ///< In a directory page, 1 for a leaf.
  std::uint16_t count;  ///< Entries, slots in use, or bytes of value.
  PageId next;
};
static_assert(sizeof(PageHeader) == 8);

/// The room in a page between its header and its checksum.
constexpr std::size_t payload_bytes(std::size_t page_bytes) {
  return page_bytes - sizeof(PageHeader) - kChecksumBytes;
}

/// The checksum ends the page. It covers the page's number too, which shows a misplaced page.
void write_checksum(std::span<char> page, PageId id);
bool checksum_matches(std::string_view page, PageId id);

/// The page size at which one of the pages from `first` up to `end` passes its checksum, if any.
std::optional<std::uint32_t> find_page_bytes(common::Pager& pager, PageId first, PageId end);

}  // namespace linhash::index
