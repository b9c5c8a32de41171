#pragma once

#include <iosfwd>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "linhash/Bucket.hpp"

namespace linhash {

/// A Bucket that counts its keys, can give one up, and stays quick however many share it.
///
/// To walk a long chain for each of its keys would take quadratic time. So a long chain only
/// notes the order in which its keys came, and lays them out in pages when it is printed.
class Chain {
 public:
  /// Throws common::UsageError if a page could hold nothing.
  explicit Chain(std::size_t max_bucket_size);

  std::size_t size() const { return count; }
  bool contains(const std::string& key) const;
  /// In chain order.
  std::vector<std::string> keys() const;
  /// One of the keys, of which there must be some.
  std::string anyKey() const;

  /// Adds a new key at the end. Returns true if it went to an overflow page.
  bool insert(std::string key);
  /// Takes `key` out, and the keys behind it close up. Returns false if it was not there.
  bool remove(const std::string& key);
  /// Empties the chain, and returns its keys in order.
  std::vector<std::string> takeKeys();

  /// Prints the names of the keys, as Bucket does.
  void print(std::ostream& out, const Config& config) const;

 private:
  static constexpr std::size_t kLongestWalk = 64;

  struct Arrivals {
    std::unordered_map<std::string, std::size_t> turns;  ///< When each key came.
    std::size_t next_turn = 0;

    void add(std::string key) { turns.emplace(std::move(key), next_turn++); }
  };

  Bucket pages;
  std::unique_ptr<Arrivals> arrivals;  ///< Has the keys, in place of `pages`, once there are many.
  std::size_t count = 0;
};

}  // namespace linhash
