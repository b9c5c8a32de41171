#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <string>
#include <string_view>

#include "common/io/SpillFile.hpp"
#include "common/system/Background.hpp"
#include "common/text/BlockCodec.hpp"
#include "common/text/Compression.hpp"

namespace common {

/// The part of the budget that others must leave to the Packer of an output with this name.
std::size_t packer_share_bytes(std::string_view path, const Workspace& workspace);

/// Compresses into a File, on the threads of a Workspace.
///
/// The text is cut into blocks of a fixed size, and each is compressed without regard to the
/// others. So threads can work side by side, and their number does not change the bytes. They get
/// the share above and a few MiB, and there are only as many as fit in that.
class Packer {
 public:
  /// `compression` is not kNone.
  Packer(File& file, Compression compression, const Workspace& workspace);

  void write(std::string_view text);
  /// Without this, what has been written is no valid stream.
  void finish();

 private:
  struct Block {
    std::string text;
    std::string packed;
    Background packing;
  };

  void start_block();
  /// Returns its text, whose memory can be used again.
  std::string send_oldest_block();

  File& file_;
  std::unique_ptr<BlockCodec> codec_;
  std::size_t threads_;  ///< How many blocks are packed at once.
  bool may_start_threads_;
  std::string filling_;
  std::deque<Block> started_;
  std::string unsent_;
};

}  // namespace common
