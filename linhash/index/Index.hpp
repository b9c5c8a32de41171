#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "linhash/index/format/Entry.hpp"
#include "linhash/index/schemes/Scheme.hpp"

namespace linhash::index {

/// A multiset of (key, value) in a file, under any of the three schemes.
///
/// An Index is one transaction: it holds the file's lock, and its changes count only if `commit`
/// returns. After an exception it can only be destroyed. Damage throws CorruptionError.
/// A visitor's views last until it returns, and it must not use the index.
class Index {
 public:
  using EntryVisitor = std::function<void(std::string_view key, std::string_view value)>;

  /// `settings` is for Access::kCreate and kScratch, and must have no `problem()`.
  Index(const common::StoreWorkspace& workspace, const std::string& path, common::Access access,
        const Settings& settings = {});

  /// Adds one more copy of the entry.
  void insert(std::string_view key, std::string_view value);
  /// Leaves the key with just this value.
  void replace(std::string_view key, std::string_view value);

  /// Takes one copy of the entry. Returns false if there was none.
  bool remove(std::string_view key, std::string_view value);
  /// Takes a copy for each of `values` in one pass, and returns how many it found.
  std::uint64_t remove(std::string_view key, std::span<const std::string_view> values);
  /// Takes all the key's values, and returns how many there were.
  std::uint64_t remove(std::string_view key);

  /// One of the key's values.
  std::optional<std::string> search(std::string_view key);
  /// Visits the key's entries, and returns their number.
  std::uint64_t scan(std::string_view key, const EntryVisitor& visit);
  /// Visits all entries.
  void scan(const EntryVisitor& visit,
            const common::ProgressSink& progress = common::ignore_progress);

  /// Whether the key's bucket has more than `pages` pages.
  bool has_chain_beyond(std::string_view key, std::size_t pages);

  /// Grows ahead for a total of `volume`, which is cheaper than growing as entries come.
  void reserve(Volume volume) { scheme_->reserve(volume); }
  /// See Scheme::locality_of. It holds until the next change. Threads may call it at once.
  std::uint32_t locality_of(std::string_view key) const;

  /// Removes all entries.
  void clear();
  /// Either of these is the last call.
  void commit();
  void destroy() { file_.destroy(); }

  const std::string& path() const { return file_.path(); }
  /// Whether `path` still leads to this file.
  bool has_its_name() const { return file_.has_its_name(); }
  const Header& header() const { return file_.header(); }
  const Settings& settings() const { return file_.settings(); }
  Volume volume() const { return file_.header().volume; }
  bool is_changed() const { return changed_; }
  common::BufferPool& pool() { return file_.pool(); }

 private:
  friend class Inspector;
  using BucketVisitor = std::function<void(std::uint64_t position, const Chain&)>;
  static constexpr std::string_view kMiscounted = "the header miscounts the entries";

  void add(std::string_view key, std::uint64_t hash, std::string_view value);
  /// The fast path of `replace`, for most new keys. Returns false if it does not apply.
  bool add_if_new(std::string_view key, std::uint64_t hash, std::string_view value);
  void count_added(const Cell& cell);
  /// Applies the Chain::Action that `decide` gives for each of the key's entries, and returns how
  /// many it erased.
  template <typename Decide>
  std::uint64_t erase(std::string_view key, std::uint64_t hash, Decide decide);
  /// Also releases its long value.
  void count_erased(const Cell& cell);
  template <typename Decide>
  std::uint64_t erase_and_shrink(std::string_view key, Decide decide);
  /// Calls `visit` with each of the key's values, until it returns false.
  template <typename Visit>
  void visit_values(std::string_view key, Visit visit);
  /// Visits each bucket that has entries, once.
  void for_each_bucket(
      const BucketVisitor& visit, const Directory::PageVisitor& visit_page = [](PageId) {});
  PageId head_for(std::uint64_t hash) { return directory_.get(scheme_->position_of(hash)).page; }
  /// Valid until the next call.
  std::string_view value_of(const Cell& cell);

  IndexFile file_;
  Directory directory_;
  std::unique_ptr<Scheme> scheme_;
  std::string long_value_;
  bool changed_;
};

}  // namespace linhash::index
