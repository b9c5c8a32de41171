#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "common/compression/Codec.hpp"
#include "common/compression/Compression.hpp"
#include "common/io/Workspace.hpp"
#include "common/system/Background.hpp"
#include "common/system/Buffer.hpp"

namespace common {

/// The part of the budget that others must leave to the Compressor of an output with this name.
std::size_t compressor_share_bytes(std::string_view path, const Workspace& workspace);

/// Compresses into a File, on up to `threads` threads.
///
/// The text is cut into blocks of a fixed size, which are compressed independently, as in pigz and
/// pbzip2. So the number of threads does not change the bytes. The threads take the blocks round
/// robin. They get `share_bytes` and a few MiB, and there are only as many as fit in that.
class Compressor {
 public:
  /// `compression` is not kNone.
  Compressor(File& file, Compression compression, std::size_t threads, std::size_t share_bytes);

  void write(std::string_view text);
  /// Without this, what has been written is no valid stream.
  void finish();

 private:
  struct BlockBuffers {
    Buffer text;
    Buffer compressed;
  };

  BlockBuffers& block_at(std::size_t number) { return blocks_[number % blocks_.size()]; }
  Background& worker_for(std::size_t number) { return workers_[number % workers_.size()]; }
  void start_block();
  void write_oldest_block();

  File& file_;
  std::unique_ptr<BlockEncoder> encoder_;
  std::string held_back_;  ///< Precedes the next block in the file.
  /// A ring. The blocks from `written_` up to `started_` are the workers', and the next is filling.
  std::vector<BlockBuffers> blocks_;
  std::size_t started_ = 0;
  std::size_t written_ = 0;
  std::vector<Background> workers_;  ///< If there are none, the caller compresses.
};

}  // namespace common
