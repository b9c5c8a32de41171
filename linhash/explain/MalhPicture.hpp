#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>

#include "common/trace/Trace.hpp"
#include "linhash/malh/Query.hpp"
#include "linhash/malh/Relation.hpp"

namespace linhash::malh {

/// What the narrators of `insert` and `select` both draw and say: a relation's buckets, and how the
/// choice vector makes a hash. A bucket holds too many tuples to draw, so its cells are its pages.
class MalhPicture {
 public:
  MalhPicture(Relation& relation, common::Trace& trace)
      : relation_(relation), info_(relation.info()), trace_(trace), drawing_(trace.drawing()) {}

  /// Begins the scene with the relation as it is, and returns a sentence about that. To draw it,
  /// this reads every page.
  std::string begin(std::string_view title, const std::string& name);

  void add_page(std::uint32_t bucket, common::PageAddress page);
  /// The length of a chain, while the drawing records.
  std::uint64_t pages_in(std::uint32_t bucket) { return chain_pages_[bucket]; }
  /// Shows how full the page is now.
  void update_page(const TuplePage& page);

  /// Shows a tuple's values and their hashes; or those of `query`, whose text it then is.
  void show_values(std::string_view tuple, const Query* query = nullptr);
  /// The same, highlighted. Returns a sentence on where the low d + 1 bits of the hash come from.
  std::string show_hashing(std::string_view tuple, const Query* query = nullptr);
  /// The same for a question, without the combined hash. Returns what a learner needs besides.
  std::string pose_values(std::string_view tuple, const Query* query = nullptr);
  void hide_values();

  void step(const std::string& sentence);

  /// How the names of the drawing's buckets start.
  static constexpr const char* kBucket = "bucket ";
  static std::string bucket_name(std::uint32_t bucket);
  /// "d3" or "ov0", as in `stats`.
  static std::string page_name(common::PageAddress page);
  /// The low `count` bits, the highest first, with * for those that are not `known`.
  static std::string low_bits(std::uint32_t bits, unsigned count, std::uint32_t known = ~0U);

 private:
  /// Stops the drawing if the relation has too many pages for it.
  void check_size();

  Relation& relation_;
  const Info& info_;
  common::Trace& trace_;
  common::Drawing& drawing_;
  std::unordered_map<std::uint32_t, std::uint64_t> chain_pages_;
};

}  // namespace linhash::malh
