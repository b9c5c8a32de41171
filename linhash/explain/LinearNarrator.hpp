#pragma once

#include "linhash/explain/HashingNarrator.hpp"

namespace linhash {

/// Explains the steps of a LinHashIdx.
class LinearNarrator final : public HashingNarrator {
 public:
  using HashingNarrator::HashingNarrator;
  using HashingNarrator::on;

  /// The first step, which shows the index as it starts.
  void introduce(const IndexState& start);

  void on(const SplitBegun& event);
  void on(const SplitEnded& event);
  void on(const BucketDropped& event);

 private:
  std::string route(const Hash& hash, std::size_t bucket) override;
  std::string split_route(const Hash& hash, std::size_t bucket) override;
  std::string addressing(bool in_split) const override;
  void ask_about_insertion(const KeyInserted& event) override;
  std::string after_insertion(const KeyInserted& event) override;
  unsigned bits_in_use() const override;
  void draw_counts() override;

  std::size_t round_size() const { return config_.initial_num_buckets << level_; }
  /// Shows and says what h_`level` makes of `hash`, as in "h1 = 13 mod 8 = 5".
  std::string apply_hash(const Hash& hash, unsigned level);
  /// "7 / (4 x 2) = 0.875"
  std::string load() const;
  /// Whether a split follows an insertion that leaves these counts.
  bool splits(std::size_t keys_in_chain, std::size_t insertions) const;
  /// What makes a bucket split now, as the subject of a sentence.
  std::string cause_of_split() const;

  std::size_t next_ = 0;
  unsigned level_ = 0;
  std::size_t insertions_ = 0;
};

}  // namespace linhash
