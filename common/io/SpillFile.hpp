#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "common/ProgressSink.hpp"
#include "common/io/FileSystem.hpp"

namespace common {

inline constexpr std::size_t kMinBudgetBytes = 64 << 10;

/// What an algorithm that spills may use.
struct Workspace {
  FileSystem& files;
  std::size_t budget_bytes = kMinBudgetBytes;
  std::size_t threads = 1;
  std::string temporary_directory;
  ProgressSink progress = ignore_progress;
  /// Is told the directory whenever a temporary file is made there. Any thread may call it.
  std::function<void(const std::string&)> on_spill = [](const std::string&) {};

  /// `threads`, unless their stacks and scratch space would be too much for the budget.
  std::size_t usable_threads() const {
    return std::min(threads, std::clamp<std::size_t>(budget_bytes >> 22, 4, 256));
  }
};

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
