#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "ghj/Page.hpp"

namespace ghj {

/// Finds the records with a given key in some pages of memory. The textbook compares a record with
/// each one there, which costs no I/O, but takes hours when a page holds a million. This finds the
/// same records in the same order. It only points into the pages, so they must not change.
class KeyIndex {
 public:
  explicit KeyIndex(const std::vector<Page*>& pages) {
    for (const Page* page : pages) {
      for (const Record& record : *page) links_.push_back({&record});
    }
    chains_.resize(2 * links_.size() + 1);
    for (auto link = links_.rbegin(); link != links_.rend(); ++link) {
      link->next = std::exchange(chain_of(*link->record), &*link);
    }
  }
  KeyIndex(const KeyIndex&) = delete;
  KeyIndex& operator=(const KeyIndex&) = delete;

  /// The result is valid until the next call.
  std::span<const Record* const> matches(const Record& record) {
    matches_.clear();
    for (const Link* link = chain_of(record); link != nullptr; link = link->next) {
      // == may only compare records of one hash page.
      const Record& other = *link->record;
      if (other.probe_hash() == record.probe_hash() && other == record) matches_.push_back(&other);
    }
    return matches_;
  }

 private:
  struct Link {
    const Record* record;
    const Link* next = nullptr;
  };

  /// The records of a bucket agree in part of their hashes, so these are scrambled first.
  const Link*& chain_of(const Record& record) {
    const std::uint64_t hashes = std::uint64_t{record.partition_hash()} << 32 | record.probe_hash();
    return chains_[(hashes * 0x9e3779b97f4a7c15 >> 32) * chains_.size() >> 32];
  }

  std::vector<Link> links_;
  std::vector<const Link*> chains_;
  std::vector<const Record*> matches_;
};

}  // namespace ghj
