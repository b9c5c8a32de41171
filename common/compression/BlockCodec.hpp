#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace common {

/// A compressed format, as a Compressor sees it: a head, one or more blocks, and a tail.
class BlockCodec {
 public:
  BlockCodec() = default;
  BlockCodec(const BlockCodec&) = delete;
  BlockCodec& operator=(const BlockCodec&) = delete;
  virtual ~BlockCodec() = default;

  /// How much text makes a block.
  virtual std::size_t block_bytes() const = 0;
  /// The memory that `compress` takes besides its argument and result.
  virtual std::size_t scratch_bytes() const = 0;
  /// Threads may call this at once.
  virtual std::string compress(std::string_view block) const = 0;

  virtual std::string head() const { return ""; }
  /// Is shown all the text in order, for a tail that sums it up.
  virtual void sum_up(std::string_view /*text*/) {}
  virtual std::string tail() const { return ""; }
};

}  // namespace common
