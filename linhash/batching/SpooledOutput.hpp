#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "common/bytes/Bytes.hpp"
#include "common/io/SpillBuffer.hpp"
#include "common/storage/StoreWorkspace.hpp"
#include "common/system/Background.hpp"
#include "common/system/Region.hpp"

namespace linhash::batching {

/// Standard output for a command that holds a lock. In `scan | xargs remove` the reader of the
/// pipe waits for that very lock, so the command must never wait for the reader. A second thread
/// does the writing, and if it is stuck, the rest goes to a temporary file until `finish`.
class SpooledOutput {
 public:
  /// Calls `body`, which takes and releases the lock, and then writes what is left. That includes
  /// the results that came before a CorruptionError.
  static void run(const common::StoreWorkspace& workspace,
                  const std::function<void(SpooledOutput&)>& body);

  void write(std::string_view bytes) {
    if (bytes.size() > kBufferBytes - used_bytes_) [[unlikely]] {
      return write_in_parts(bytes);
    }
    common::copy_short(buffer_.data() + std::exchange(used_bytes_, used_bytes_ + bytes.size()),
                       bytes);
  }
  void put(char c) { write({&c, 1}); }

  /// Writes all so far, and throws if that fails, unless the reader is stuck.
  void flush();

  /// From now on a closed pipe only ends the output: for commands that have data to store.
  void ignore_closed_pipe() { ignores_closed_pipe_ = true; }

 private:
  static constexpr std::size_t kBufferBytes = 1 << 20;

  explicit SpooledOutput(const common::StoreWorkspace& workspace);

  void write_in_parts(std::string_view bytes);
  /// Empties the buffer, to the thread or to the temporary file.
  void submit_buffer();
  /// Waits a little for the thread. Returns false if it is still writing.
  bool thread_is_idle();
  /// Waits for the thread and writes out the temporary file.
  void drain_backlog();
  void finish();
  void send(std::string_view bytes);

  const common::StoreWorkspace& workspace_;
  std::unique_ptr<common::File> out_;
  common::Region buffer_{kBufferBytes};
  std::size_t used_bytes_ = 0;
  common::Region in_flight_{kBufferBytes};
  common::SpillBuffer backlog_{workspace_, {.max_record_bytes = kBufferBytes}};
  std::atomic<bool> ignores_closed_pipe_ = false;
  common::Background writing_;  ///< Last, so that the thread ends before what it uses.
};

}  // namespace linhash::batching
