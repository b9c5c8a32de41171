#pragma once

#include <bit>

#include "common/trace/Phrases.hpp"
#include "linhash/explain/HashingNarrator.hpp"

namespace linhash {

/// Explains the steps of a StaticHashIdx.
class StaticNarrator final : public HashingNarrator {
 public:
  using HashingNarrator::HashingNarrator;

  /// The first step, which shows the index as it starts.
  void introduce(const IndexState& start) {
    const std::string contents = adopt(start);
    begin_scene("static", "Static hashing");
    step(common::concat("The index has ", contents, ", and never gets more. A page holds ",
                        common::counted(config_.max_bucket_size, "key"), "."));
  }

 private:
  std::string route(const Hash& hash, std::size_t /*bucket*/) override {
    return common::concat("h = ", divide(hash, buckets_));
  }
  std::string addressing(bool /*in_split*/) const override {
    return common::concat("h = hash mod ", buckets_, ".");
  }
  void ask_about_insertion(const KeyInserted& event) override {
    const std::size_t keys = keys_in(event.bucket);
    drawing_.ask_whether({"overflow", describe_arrival(event.key, event.bucket) +
                                          " Does the bucket get a new overflow page?"},
                         keys > 0 && keys % config_.max_bucket_size == 0);
  }
  unsigned bits_in_use() const override {
    return static_cast<unsigned>(std::bit_width(buckets_ - 1));
  }
  void draw_counts() override { drawing_.set("round size", buckets_); }
};

}  // namespace linhash
