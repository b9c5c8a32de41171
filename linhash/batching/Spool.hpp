#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

#include "common/bytes/Bytes.hpp"
#include "common/io/SpillBuffer.hpp"
#include "common/storage/StoreWorkspace.hpp"

namespace linhash::batching {

/// Holds a command's whole input, so that the command can take its lock only when it has no pipe
/// left to wait for. What exceeds its share of the cache goes to a temporary file, a chunk at a
/// time.
class Spool {
 public:
  struct Record {
    std::uint32_t tag;  ///< The caller's own.
    std::string_view bytes;
  };

  /// Whole records, in the order they came. Each is known by its offset.
  class Chunk {
   public:
    explicit Chunk(std::span<char> bytes) : bytes_(bytes) {}

    std::string_view bytes() const { return {bytes_.data(), bytes_.size()}; }
    Chunk part(std::uint32_t begin, std::uint32_t end) const {
      return Chunk(bytes_.subspan(begin, end - begin));
    }
    std::uint32_t end() const { return static_cast<std::uint32_t>(bytes_.size()); }
    std::uint32_t after(std::uint32_t offset) const {
      return offset + kHeaderBytes + common::load<Header>(bytes_.data() + offset).size;
    }
    Record at(std::uint32_t offset) const {
      const auto header = common::load<Header>(bytes_.data() + offset);
      return {header.tag, {bytes_.data() + offset + kHeaderBytes, header.size}};
    }
    void set_tag(std::uint32_t offset, std::uint32_t tag) const {
      common::store(bytes_.data() + offset + offsetof(Header, tag), tag);
    }
    /// A record as it is stored. Such pieces, end to end, make a chunk again.
    std::string_view raw_at(std::uint32_t offset) const {
      return part(offset, after(offset)).bytes();
    }
    void prefetch(std::uint32_t offset) const {
      __builtin_prefetch(bytes_.data() + offset);
      __builtin_prefetch(bytes_.data() + offset + 63);
    }

   private:
    std::span<char> bytes_;
  };

  Spool(const common::StoreWorkspace& workspace, std::size_t max_record_bytes);

  /// Adds a record of `size` bytes, and returns where the caller has to put them.
  char* append_blank(std::uint32_t tag, std::size_t size) {
    char* record = buffer_.extend(kHeaderBytes + size);
    ++count_;
    common::store(record, Header{tag, static_cast<std::uint32_t>(size)});
    return record + kHeaderBytes;
  }
  /// Adds a record whose bytes are `first` and then `second`.
  void append(std::uint32_t tag, std::string_view first, std::string_view second = "") {
    common::copy_short(common::copy_short(append_blank(tag, first.size() + second.size()), first),
                       second);
  }

  std::uint64_t count() const { return count_; }
  /// Of all the records, as they are stored.
  std::uint64_t total_bytes() const { return buffer_.size(); }
  bool has_spilled() const { return buffer_.has_spilled(); }
  /// Nothing is spilled while the records take less than this.
  std::size_t chunk_bytes() const { return buffer_.chunk_bytes(); }
  /// What a chunk takes, apart from a last record that crosses the limit.
  std::size_t memory_bytes() const { return has_spilled() ? chunk_bytes() : total_bytes(); }
  std::size_t max_chunk_records() const { return memory_bytes() / kHeaderBytes + 1; }

  /// Visits the chunks in order, and leaves the spool empty. Each lies in a Region.
  void drain(const std::function<void(const Chunk&)>& visit);

 private:
  struct Header {
    std::uint32_t tag;
    std::uint32_t size;
  };
  static constexpr std::uint32_t kHeaderBytes = sizeof(Header);

  common::StoreWorkspace workspace_;
  common::SpillBuffer buffer_;
  std::uint64_t count_ = 0;
};

}  // namespace linhash::batching
