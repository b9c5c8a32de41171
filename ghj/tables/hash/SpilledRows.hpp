#pragma once

#include <cstdint>
#include <string_view>

#include "common/io/SpillFile.hpp"
#include "ghj/tables/hash/RowSource.hpp"

namespace ghj::tables {

/// Rows on disk: a chain of blocks, each of which ends with the place of the one written before
/// it, and so are read last to first. However long the chain, its cost in memory is this object.
class SpilledRows final : public RowSource {
 public:
  /// This many bytes after the rows given to `append` must be free to overwrite.
  static constexpr std::size_t kLinkBytes = 16;

  explicit SpilledRows(common::SpillFile& file) : file_(&file) {}

  void append(std::span<char> rows);
  /// The same for rows that cannot be overwritten after their end.
  void append_copy(std::string_view rows);

  /// A block that has its place in the chain. It must be written before the rows are read.
  struct Unwritten {
    common::SpillFile* file;
    std::uint64_t offset;
    std::string_view bytes;

    void write() const { file->write_at(offset, bytes); }
  };
  /// The same, but leaves the writing to the caller, from a copy in `scratch`.
  Unwritten append_later(std::string_view rows, common::Buffer& scratch);

  /// Turns the links around, so that the rows are read in the order in which they came. No more may
  /// be appended.
  void reverse();

  std::size_t largest_block() const { return largest_block_; }

  /// Reading uses the object up, so read a copy to go over the rows twice.
  std::optional<std::uint64_t> size() const override { return size_; }
  bool is_in_order() const override { return false; }
  bool read(common::Chunk& chunk, const common::ChunkRequest& request) override;
  std::string_view rows(JoinWorker& worker, common::Turn& turn, std::size_t& position) override;

 private:
  struct Block {
    std::uint64_t offset = 0;
    std::uint64_t size = 0;  ///< Of its rows; 0 for no block.
  };
  static_assert(sizeof(Block) == kLinkBytes);

  std::uint64_t add_block(std::size_t size);

  common::SpillFile* file_;
  Block last_;
  std::uint64_t size_ = 0;
  std::size_t largest_block_ = 0;
};

}  // namespace ghj::tables
