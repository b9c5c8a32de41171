#include "linhash/index/format/Header.hpp"

#include <bit>

#include "common/Error.hpp"
#include "common/bytes/Bytes.hpp"
#include "common/keys/MurmurHash.hpp"
#include "common/keys/Random.hpp"

namespace linhash::index {
namespace {

using common::CorruptionError;

std::uint64_t checksum_of(std::string_view page, PageId id) {
  return common::murmur_hash(page.substr(0, page.size() - kChecksumBytes)) ^ common::mix_bits(id);
}

bool has_plausible_buckets(const Header& header) {
  const std::uint64_t initial = header.settings.initial_buckets;
  switch (header.settings.scheme) {
    case SchemeKind::kLinear:
      // Under any minimum load, it keeps at most kFullLoad buckets for each entry.
      return header.buckets <= kMaxBuckets &&
             (header.settings.min_load == 0 ||
              header.buckets <= initial + kFullLoad * header.volume.entries);
    case SchemeKind::kExtendible:
      // The file stores every slot that descends from the same first bucket as the deepest one.
      return header.doublings <= kMaxDepth && initial << header.doublings <= kMaxBuckets &&
             header.buckets <= initial << header.doublings &&
             std::uint64_t{1} << header.doublings <=
                 std::uint64_t{header.pages} * header.settings.page_bytes;
    default:
      return header.buckets == initial;
  }
}

/// Rules out the counts that would make the other code overflow, or work without end.
bool is_plausible(const Header& header) {
  return has_plausible_buckets(header) && header.buckets >= header.settings.initial_buckets &&
         header.free_pages < header.pages && header.directory_height <= kMaxDirectoryHeight &&
         (header.directory_height == 0) == (header.directory_root == kNoPage) &&
         header.volume.entries <= header.volume.bytes &&
         header.volume.bytes < std::uint64_t{header.pages} * header.settings.page_bytes;
}

}  // namespace

std::string_view name_of(SchemeKind scheme) {
  switch (scheme) {
    case SchemeKind::kStatic:
      return "static";
    case SchemeKind::kExtendible:
      return "extendible";
    case SchemeKind::kLinear:
      return "linear";
  }
  return "";
}

std::string_view name_of(HashKind hash) {
  if (hash == HashKind::kMix) return "mix";
  return hash == HashKind::kIdentity ? "identity" : "";
}

std::string Settings::problem() const {
  if (name_of(scheme).empty() || name_of(hash).empty()) return "unknown scheme or hash function";
  if (!is_page_size(page_bytes) || initial_buckets == 0 || initial_buckets > kMaxInitialBuckets ||
      bucket_entries > kMaxBucketEntries || max_load < kLowestMaxLoad || max_load > kHighestLoad) {
    return "a setting is out of range";
  }
  if (scheme == SchemeKind::kExtendible && !std::has_single_bit(initial_buckets)) {
    return "--buckets must be a power of two for extendible hashing";
  }
  if (min_load >= max_load) return "--min-load must be less than --max-load";
  return "";
}

Header Header::empty(const Settings& settings) {
  const bool extendible = settings.scheme == SchemeKind::kExtendible;
  return {.buckets = settings.initial_buckets,
          .deepest_buckets = extendible ? settings.initial_buckets : 0,
          .settings = settings};
}

Header Header::read_page(common::Pager& pager) {
  const std::string& name = pager.name(0);
  const std::uint64_t file_bytes = pager.old_size(0);
  std::string page(std::min<std::uint64_t>(file_bytes, sizeof(Header)), '\0');
  pager.read(0, 0, page);
  page.resize(sizeof(Header));
  const auto header = common::load<Header>(page.data());
  const std::string damaged = name + " is damaged: its header ";
  if (header.magic != kMagic) {
    constexpr PageId kProbedPages = 16;
    if (find_page_bytes(pager, 1, kProbedPages)) throw DamageError(damaged + "is overwritten");
    throw CorruptionError(name + " is not an index file");
  }
  if (file_bytes < sizeof(Header)) throw DamageError(name + " is truncated");
  if (header.version != kVersion) {
    throw CorruptionError(name + " has format version " + std::to_string(header.version) +
                          ", and this program reads version " + std::to_string(kVersion));
  }

  if (!header.settings.problem().empty()) throw DamageError(damaged + "has invalid settings");
  if (file_bytes < header.settings.page_bytes) throw DamageError(name + " is truncated");
  page.resize(header.settings.page_bytes);
  pager.read(0, 0, page);
  if (!checksum_matches(page, 0)) throw DamageError(damaged + "fails its checksum");
  if (header.changing != 0) pager.throw_journal_is_missing(0);
  if (!is_plausible(header)) throw DamageError(damaged + "has impossible counts");
  return header;
}

Header Header::read(common::Pager& pager) {
  const Header header = read_page(pager);
  const std::string& name = pager.name(0);
  const std::uint64_t file_bytes = pager.old_size(0);
  const std::uint64_t expected_bytes = std::uint64_t{header.pages} * header.settings.page_bytes;
  if (file_bytes != expected_bytes) {
    throw DamageError(name + (file_bytes < expected_bytes ? " is truncated" : " is damaged") +
                      ": it has " + std::to_string(file_bytes) + " bytes instead of " +
                      std::to_string(expected_bytes));
  }
  return header;
}

std::string Header::to_page() const {
  std::string page(settings.page_bytes, '\0');
  common::store(page.data(), *this);
  write_checksum(page, 0);
  return page;
}

void write_checksum(std::span<char> page, PageId id) {
  common::store(page.last(kChecksumBytes).data(), checksum_of({page.data(), page.size()}, id));
}

bool checksum_matches(std::string_view page, PageId id) {
  return common::load<std::uint64_t>(&page[page.size() - kChecksumBytes]) == checksum_of(page, id);
}

std::optional<std::uint32_t> find_page_bytes(common::Pager& pager, PageId first, PageId end) {
  const std::uint64_t file_bytes = pager.old_size(0);
  std::string page;
  for (std::uint64_t id = first; id < end && id < file_bytes / kMinPageBytes; ++id) {
    for (std::uint32_t bytes = kMinPageBytes; bytes <= kMaxPageBytes && id < file_bytes / bytes;
         bytes *= 2) {
      page.resize(bytes);
      pager.read(0, id * bytes, page);
      if (checksum_matches(page, static_cast<PageId>(id))) return bytes;
    }
  }
  return std::nullopt;
}

}  // namespace linhash::index
