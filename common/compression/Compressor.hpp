#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "common/compression/BlockCodec.hpp"
#include "common/compression/Compression.hpp"
#include "common/io/Workspace.hpp"

namespace common {

/// The part of the budget that others must leave to the Compressor of an output with this name.
std::size_t compressor_share_bytes(std::string_view path, const Workspace& workspace);

/// Compresses into a File, on the threads of a Workspace.
///
/// The text is cut into blocks of a fixed size, and each is compressed without regard to the
/// others. So threads can work side by side, and their number does not change the bytes. They get
/// the share above and a few MiB, and there are only as many as fit in that.
class Compressor {
 public:
  /// `compression` is not kNone.
  Compressor(File& file, Compression compression, const Workspace& workspace);
  ~Compressor();

  void write(std::string_view text);
  /// Without this, what has been written is no valid stream.
  void finish();

 private:
  struct Block {
    std::string text;
    std::string compressed;
    std::exception_ptr failure;
    bool is_done = false;
  };

  void add_worker();
  void work();
  void start_block();
  /// `filling_` must be empty.
  void send_oldest_block();

  File& file_;
  std::unique_ptr<BlockCodec> codec_;
  std::size_t most_workers_;
  std::vector<std::thread> workers_;  ///< While there are none, the caller compresses.
  std::string filling_;
  std::string unsent_;

  std::mutex mutex_;
  std::condition_variable has_work_;
  std::condition_variable has_result_;
  std::deque<Block> started_;
  std::size_t untaken_ = 0;  ///< So many blocks at the end of `started_` await a worker.
  bool is_closing_ = false;
};

}  // namespace common
