#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "common/trace/Trace.hpp"
#include "linhash/Events.hpp"
#include "linhash/Hash.hpp"
#include "linhash/IndexState.hpp"

namespace linhash {

/// Turns what every hash index reports into the steps of a trace. A subclass for each scheme says
/// how a key finds its bucket, and explains that scheme's own events.
///
/// The index lives in memory, so its page reads and writes are those that it would need on a disk
/// with no cache.
class HashingNarrator {
 public:
  HashingNarrator(const Config& config, common::Trace& trace);
  virtual ~HashingNarrator() = default;

  void on(const KeyFound& event);
  void on(const KeyInserted& event);
  void on(const KeySought& event);
  void on(const KeyRemoved& event);
  void on(const KeyDealt& event);

 protected:
  /// Shows and says how `hash` leads to `bucket`, in a clause.
  virtual std::string route(const Hash& hash, std::size_t bucket) = 0;
  /// The same for a key of the bucket that is splitting.
  virtual std::string split_route(const Hash& hash, std::size_t bucket) {
    return route(hash, bucket);
  }
  /// What sentences call a bucket, after the word "bucket".
  virtual std::string name_of(std::size_t bucket) const { return std::to_string(bucket); }
  /// What a learner needs to know to find a key's bucket, as a sentence; in a split, its new one.
  virtual std::string addressing(bool in_split) const = 0;
  /// Asks what the key, which is about to be placed, does to the index.
  virtual void ask_about_insertion(const KeyInserted& event) = 0;
  /// Any sentences on what follows from an insertion, each after a space.
  virtual std::string after_insertion(const KeyInserted& /*event*/) { return ""; }
  /// How many bits of a hash can matter now.
  virtual unsigned bits_in_use() const = 0;
  /// Records the scheme's own numbers.
  virtual void draw_counts() = 0;

  /// Before `begin_scene`: takes over the buckets of `start`, if it has any. Returns what the index
  /// then has, such as "4 empty buckets" or "7 keys in 5 buckets".
  std::string adopt(const IndexState& start);
  /// `view` is a name in linhash.js or extendible.js, and `variant` is for the subtitle.
  void begin_scene(std::string_view view, std::string_view title, const std::string& variant = "");
  /// Shows `key` as pending, asks for its bucket, and returns a sentence that says how it is found.
  std::string begin_lookup(std::string_view phase, const std::string& key, std::size_t bucket);
  /// Shows the keys of `bucket` as pending, to be redistributed between it and `image`.
  void begin_split(std::size_t bucket, std::size_t image, const std::vector<std::string>& keys);
  /// "`subject` redistributes the keys 2 4."
  std::string describe_redistribution(const std::string& subject,
                                      const std::vector<std::string>& keys) const;
  /// Moves all the keys of one bucket to another, which is empty.
  void move_chain(std::size_t from, std::size_t to);
  void mark_keys(std::size_t bucket);
  void clear_pending();
  void step(const std::string& sentence);

  /// Shows the end of `hash` that is read, with `used` bits picked out, and any `result`.
  void show_bits(const Hash& hash, unsigned used, const std::string& result);
  /// Shows how `hash` is divided, and returns such as "13 mod 8 = 5".
  std::string divide(const Hash& hash, std::size_t divisor);

  /// "17 belongs in bucket 1, which has 2 keys. A page holds 2." It marks the bucket.
  std::string describe_arrival(const std::string& key, std::size_t bucket);

  static std::string page_of(std::size_t bucket);
  std::size_t keys_in(std::size_t bucket) { return chains_[bucket].size; }
  std::size_t pages_of(std::size_t bucket) { return pages_for(keys_in(bucket)); }

  const Config config_;
  common::Drawing& drawing_;
  std::size_t buckets_;
  std::size_t keys_ = 0;
  std::uint64_t reads_ = 0;
  std::uint64_t writes_ = 0;

 private:
  struct DrawnChain {
    std::size_t size = 0;
    std::vector<std::string> keys;  ///< Kept up only while the drawing records.
  };

  std::size_t pages_for(std::size_t keys) const;
  std::string shown_name(const std::string& key) const;
  /// The key's name, and its hash if that was given or cut short.
  std::string introduced(const std::string& key) const;
  void ask_for_bucket(const std::string& key, std::string_view verb, std::size_t bucket,
                      bool in_split);
  /// Where the drawing has `key`.
  std::size_t position_of(const std::string& key, std::size_t bucket);
  /// Marks `key`, and counts the pages that are read to find it.
  void find(const std::string& key, std::size_t bucket);
  /// Puts pending key number `index` at the end of a chain.
  void place(const std::string& key, std::size_t index, std::size_t bucket);

  common::Trace& trace_;
  std::map<std::size_t, DrawnChain> chains_;
  struct SplitProgress {
    std::size_t bucket = 0;
    std::size_t image = 0;
    std::size_t redistributed = 0;
  } split_;  ///< The one under way.
};

}  // namespace linhash
