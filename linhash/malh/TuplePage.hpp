#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <utility>

#include "common/bytes/Bytes.hpp"
#include "common/storage/BufferPool.hpp"

namespace linhash::malh {

inline constexpr std::uint32_t kPageBytes = 1024;
inline constexpr std::uint32_t kNoPage = 0xFFFF'FFFF;

/// The start of a page, as it is stored. The tuples follow, each ended by a NUL.
struct TuplePageHeader {
  std::uint32_t used_bytes = 0;
  std::uint32_t next = kNoPage;  ///< In the overflow file.
  std::uint32_t tuples = 0;
};

inline constexpr std::uint32_t kPayloadBytes = kPageBytes - sizeof(TuplePageHeader);
/// The course never uses a page's last byte.
inline constexpr std::uint32_t kUsableBytes = kPayloadBytes - 1;
inline constexpr std::uint32_t kMaxTupleBytes = kUsableBytes - 1;

/// Calls `visit` with each tuple of a page's text.
template <typename Visit>
void for_each_tuple(std::string_view text, Visit visit) {
  while (!text.empty()) {
    const std::string_view tuple = text.substr(0, text.find('\0'));
    visit(tuple);
    text.remove_prefix(tuple.size() + 1);
  }
}

/// A primary or an overflow page, held in memory.
class TuplePage {
 public:
  explicit TuplePage(common::PageGuard guard) : guard_(std::move(guard)) {}

  /// The other members may be used only on a page of which this holds.
  static bool is_well_formed(const char* page, std::uint32_t attributes) {
    const auto header = common::load<TuplePageHeader>(page);
    if (header.used_bytes > kUsableBytes) return false;
    const std::string_view text(page + sizeof header, header.used_bytes);
    std::uint32_t ends = 0;
    std::uint32_t commas = 0;
    for (const char c : text) {
      ends += c == '\0';
      commas += c == ',';
    }
    return (text.empty() || text.back() == '\0') && ends == header.tuples &&
           commas == ends * (attributes - 1);
  }

  common::PageAddress address() const { return guard_.address(); }
  TuplePageHeader header() const { return common::load<TuplePageHeader>(guard_.data()); }
  std::string_view text() const {
    return {guard_.data() + sizeof(TuplePageHeader), header().used_bytes};
  }

  /// Returns false if the tuple does not fit.
  bool append(std::string_view tuple) {
    const TuplePageHeader old = header();
    const auto used_bytes = static_cast<std::uint32_t>(old.used_bytes + tuple.size() + 1);
    if (used_bytes > kUsableBytes) return false;
    char* start = guard_.edit() + sizeof old + old.used_bytes;
    start[tuple.copy(start, tuple.size())] = '\0';
    common::store(guard_.edit(), TuplePageHeader{used_bytes, old.next, old.tuples + 1});
    return true;
  }

  /// Makes it an empty page that links to `next`.
  void reset(std::uint32_t next) {
    std::memset(guard_.edit(), 0, kPageBytes);
    set_next(next);
  }
  void set_next(std::uint32_t next) {
    common::store(guard_.edit() + offsetof(TuplePageHeader, next), next);
  }
  void swap_bytes(TuplePage other) {
    std::swap_ranges(guard_.edit(), guard_.edit() + kPageBytes, other.guard_.edit());
  }

 private:
  common::PageGuard guard_;
};

}  // namespace linhash::malh
