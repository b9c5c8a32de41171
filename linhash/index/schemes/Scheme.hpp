#pragma once

#include <bit>
#include <cstdint>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "linhash/index/format/Chain.hpp"
#include "linhash/index/format/Directory.hpp"

namespace linhash::index {

/// Decides which bucket a hash belongs to, and when buckets split and merge. A *position* is a
/// place in the directory. A scheme's whole state is in the header and the directory.
///
/// This class itself is static hashing: a bucket at each position, and nothing ever moves.
class Scheme {
 public:
  using Properties = std::vector<std::pair<std::string_view, std::uint64_t>>;

  Scheme(IndexFile& file, Directory& directory) : file_(file), directory_(directory) {}
  Scheme(const Scheme&) = delete;
  Scheme& operator=(const Scheme&) = delete;
  virtual ~Scheme() = default;

  virtual std::uint64_t positions() const { return header().buckets; }
  virtual std::uint64_t position_of(std::uint64_t hash) const {
    return modulo(hash, header().buckets);
  }
  /// The first of the positions that share this one's bucket.
  virtual std::uint64_t home_of(std::uint64_t position, Slot /*slot*/) const { return position; }
  /// Records that the bucket at `position` has a new first page.
  virtual void set_head(std::uint64_t position, PageId head) { directory_.set(position, {head}); }

  /// The first page of the bucket for `hash` is full. Returns true if the bucket has been split,
  /// and false if it has to overflow.
  virtual bool split_on_overflow(std::uint64_t /*hash*/) { return false; }
  /// Entries have been removed from the bucket at `position`.
  virtual void merge_around(std::uint64_t /*position*/) {}
  /// The volume has changed.
  virtual void balance() {}

  /// The same after an insertion. Within the reserve nothing has to split, and merges can wait.
  void grow() {
    if (header().volume.bytes > reserved_.bytes || header().volume.entries > reserved_.entries)
      balance();
  }
  /// Until further notice, acts as if the index held at least `volume`.
  void reserve(Volume volume) {
    reserved_ = volume;
    balance();
  }
  /// Work that is sorted by this number, or by its high bits, meets the pages one after another.
  virtual std::uint32_t locality_of(std::uint64_t hash) const {
    return static_cast<std::uint32_t>(position_of(hash)) << std::countl_zero(header().buckets);
  }

  /// The numbers that the textbook would show.
  virtual Properties properties() const { return {}; }
  /// Throws CorruptionError if one of the scheme's own invariants is broken.
  virtual void check() {}

  /// The number of pages that `volume` would fill.
  double pages_for(Volume volume) const;

 protected:
  /// Avoids the division where it can.
  static std::uint64_t modulo(std::uint64_t hash, std::uint64_t modulus) {
    return (modulus & (modulus - 1)) == 0 ? hash & (modulus - 1) : hash % modulus;
  }

  const Header& header() const { return file_.header(); }
  const Settings& settings() const { return file_.settings(); }
  /// The larger of the actual and the reserved volume.
  Volume planned_volume() const;
  /// Positive if `volume` in `buckets` is above `load`, and negative if it is below.
  std::int64_t excess(Volume volume, std::uint64_t buckets, std::uint32_t load) const;

  /// Redistributes a bucket's entries into two chains, and returns their first pages: of the
  /// entries whose hash modulo `modulus` is `staying`, and of the others.
  std::pair<PageId, PageId> split_chain(PageId head, std::uint64_t modulus, std::uint64_t staying);
  /// Returns the first page of the chain that holds the entries of both.
  PageId merge_chains(PageId kept, PageId drained);

  IndexFile& file_;
  Directory& directory_;

 private:
  Volume reserved_;
};

}  // namespace linhash::index
