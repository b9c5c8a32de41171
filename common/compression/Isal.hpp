#pragma once

#include <memory>
#include <span>
#include <string_view>

namespace common {

/// Decompresses what follows the header of a gzip member, and checks the member's trailer.
class Inflater {
 public:
  enum class Status { kGoesOn, kEnded, kDamaged };

  Inflater() = default;
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  virtual ~Inflater() = default;

  virtual void start_member() = 0;
  /// Goes on until `compressed` is used up, `room` is full or the member ends, and removes from
  /// both what it has used. Each must be under 4 GiB.
  virtual Status inflate(std::string_view& compressed, std::span<char>& room) = 0;
};

/// That of ISA-L, which is over twice as fast as zlib. Null in a build without it.
std::unique_ptr<Inflater> make_isal_inflater();

}  // namespace common
