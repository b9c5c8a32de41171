#pragma once

// No part of the algorithms: a reader can skip this file.

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "ghj/Page.hpp"

namespace ghj {

/// Finds the records with a given key in some pages of memory. The joins compare a record with each
/// one there, which costs no I/O, but takes hours when a page holds a million. For such sizes, this
/// hash table finds the same records in the same order.
class KeyIndex {
 public:
  /// Whether `pages` have room for too many records to compare one by one.
  static bool is_needed_for(std::span<Page* const> pages) {
    return !pages.empty() && pages.size() * pages[0]->capacity() > kLongestScan;
  }

  /// The pages must not change while it is in use.
  explicit KeyIndex(std::span<Page* const> pages) : pages_(pages) {}
  KeyIndex(const KeyIndex&) = delete;
  KeyIndex& operator=(const KeyIndex&) = delete;

  /// Appends to `matches` the records with the key of `record`. The first call builds the table.
  void find(const Record& record, std::vector<const Record*>& matches) {
    if (chains_.empty()) build();
    for (const ChainLink* link = chain_of(record); link != nullptr; link = link->next) {
      if (link->record->same_key(record)) matches.push_back(link->record);
    }
  }

 private:
  static constexpr std::size_t kLongestScan = 1024;

  struct ChainLink {
    const Record* record;
    const ChainLink* next = nullptr;
  };

  void build() {
    for (const Page* page : pages_) {
      for (const Record& record : *page) links_.push_back({&record});
    }
    chains_.resize(2 * links_.size() + 1);
    for (auto link = links_.rbegin(); link != links_.rend(); ++link) {
      link->next = std::exchange(chain_of(*link->record), &*link);
    }
  }

  const ChainLink*& chain_of(const Record& record) {
    return chains_[std::hash<std::string>()(record.key()) % chains_.size()];
  }

  std::span<Page* const> pages_;
  std::vector<ChainLink> links_;
  std::vector<const ChainLink*> chains_;
};

}  // namespace ghj
