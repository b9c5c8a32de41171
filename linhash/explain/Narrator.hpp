#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "common/trace/Trace.hpp"
#include "linhash/Events.hpp"
#include "linhash/constants.hpp"

namespace linhash {

/// Turns the events of a LinHashIdx into the steps of a trace.
class Narrator {
 public:
  Narrator(const Config& config, common::Trace& trace);

  /// The first step, which shows the empty index.
  void introduce();

  void on(const KeyFound& event);
  void on(const KeyInserted& event);
  void on(const SplitBegun& event);
  void on(const KeyDealt& event);
  void on(const SplitEnded& event);

 private:
  std::size_t round_size() const { return config_.initial_num_buckets << level_; }
  /// The length of a bucket's chain.
  std::size_t pages_of(std::size_t bucket) { return pages_for(chains_[bucket].size()); }
  std::size_t pages_for(std::size_t keys) const;

  /// Shows and says how h_`level` hashes `key`, as in "h1 = 13 mod 8 = 5".
  std::string apply_hash(const std::string& key, unsigned level);
  /// Takes `key` in hand, and says which hash function finds its bucket, and why.
  std::string begin_insert(const std::string& key);
  /// Puts the key that is number `index` in hand at the end of a chain.
  void place(const std::string& key, std::size_t index, std::size_t bucket);
  void step(const std::string& sentence);

  Config config_;
  common::Trace& trace_;
  common::Drawing& drawing_;
  std::unordered_map<std::size_t, std::vector<std::string>> chains_;
  std::size_t buckets_;
  std::size_t next_ = 0;
  unsigned level_ = 0;
  std::size_t keys_ = 0;
  std::size_t dealt_ = 0;  ///< In the split under way.
  std::uint64_t reads_ = 0;
  std::uint64_t writes_ = 0;
};

}  // namespace linhash
