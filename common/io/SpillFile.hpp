#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>

#include "common/io/Workspace.hpp"

namespace common {

/// How many spill files one pass should spread its data over, so that each can be closed, and its
/// space freed, as soon as it has been read: 8, or 1 if the process is short of descriptors.
std::size_t spill_files_per_pass();

/// Scratch space on disk: a file without a name, made at the first write.
/// Threads may reserve, write and read at once.
class SpillFile {
 public:
  explicit SpillFile(const Workspace& workspace) : workspace_(workspace) {}

  /// Sets `size` bytes aside at the end, and returns their offset.
  std::uint64_t reserve(std::size_t size) { return end_.fetch_add(size); }
  void write_at(std::uint64_t offset, std::string_view bytes);
  void append(std::string_view bytes) { write_at(reserve(bytes.size()), bytes); }

  /// Fills `buffer` with bytes that were written.
  void read_at(std::uint64_t offset, std::span<char> buffer) const;

  std::uint64_t end() const { return end_; }
  /// Offers the space from `offset` on for use again.
  void rewind(std::uint64_t offset) { end_ = offset; }

  std::uint64_t written_bytes() const { return written_bytes_; }

 private:
  const Workspace& workspace_;
  std::mutex opening_;
  std::unique_ptr<File> file_;
  std::atomic<std::uint64_t> end_ = 0;
  std::atomic<std::uint64_t> written_bytes_ = 0;
};

}  // namespace common
