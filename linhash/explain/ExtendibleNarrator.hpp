#pragma once

#include <unordered_map>

#include "linhash/explain/HashingNarrator.hpp"

namespace linhash {

/// Explains the steps of an ExtendibleHashIdx. A bucket is called by the bits that its keys share,
/// with a star for the rest: *01, or 01* if hashes are read from the left.
class ExtendibleNarrator final : public HashingNarrator {
 public:
  ExtendibleNarrator(const Config& config, common::Trace& trace);
  using HashingNarrator::on;

  /// The first step, which shows the index as it starts.
  void introduce(const IndexState& start);

  void on(const BucketFull& event);
  void on(const DirectoryResized& event);
  void on(const BucketSplit& event);
  void on(const BucketsMerged& event);

 private:
  std::string route(const Hash& hash, std::size_t bucket) override;
  std::string split_route(const Hash& hash, std::size_t bucket) override;
  std::string name_of(std::size_t bucket) const override;
  std::string addressing(bool in_split) const override;
  void ask_about_insertion(const KeyInserted& event) override;
  std::string after_insertion(const KeyInserted& event) override;
  unsigned bits_in_use() const override { return global_depth_; }
  void draw_counts() override { drawing_.count("global depth", global_depth_); }

  void ask_whether_it_splits(const std::string& key, std::size_t bucket, bool splits);
  /// Asks what the split of the full bucket does to the directory and the depths.
  void ask_about_split(bool doubles);
  /// Shows and says which `count` bits of `hash` are read, as in "the last 2 bits are 01".
  std::string read_bits(const Hash& hash, unsigned count);
  unsigned depth_of(std::size_t bucket) const;
  /// Enters the bucket in the drawing, too.
  void set_depth(std::size_t bucket, unsigned depth);

  const unsigned initial_depth_;
  unsigned global_depth_;
  std::unordered_map<std::size_t, unsigned> depths_;  ///< Those that have changed.
  std::size_t full_bucket_ = 0;                       ///< The latest.
  bool has_doubled_ = false;                          ///< For the split of that bucket.
};

}  // namespace linhash
