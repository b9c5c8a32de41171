#pragma once

#include <cstddef>
#include <cstdint>

namespace ghj::paged {

/// Two independent hash functions of a tuple's key, cut from one well-mixed number. One
/// multiplication would crowd keys of some strides into few partitions.
///
/// It is not common::mix_bits, because the partitions that h1 makes decide the page counts that a
/// join prints and the bytes that it leaves in the file, and those are released.
class TupleHash {
 public:
  explicit TupleHash(std::uint32_t key) : bits_(key * 0xbf58476d1ce4e5b9) {
    bits_ = (bits_ ^ (bits_ >> 32)) * 0x94d049bb133111eb;
  }

  /// Each gives a number below `range`, which is below 2^32.
  std::size_t h1(std::size_t range) const { return ((bits_ >> 32) * range) >> 32; }
  std::size_t h2(std::size_t range) const { return ((bits_ & 0xffffffff) * range) >> 32; }

 private:
  std::uint64_t bits_;
};

}  // namespace ghj::paged
