#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string_view>

#include "common/cli/Command.hpp"
#include "common/io/FileSystem.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace test {

/// Passes calls on to another file system and its files, counts them, and fails a chosen one
/// with an IoError. A failing write stores the first half of its bytes.
class FaultyFileSystem final : public common::FileSystem {
 public:
  explicit FaultyFileSystem(common::FileSystem& real = common::posix_file_system()) : real_(real) {}

  /// Starts counting again, and fails call number `call`, from 1.
  void fail_call(std::uint64_t call) {
    calls_ = 0;
    failing_call_ = call;
  }
  std::uint64_t calls() const { return calls_; }
  bool has_failed() const { return failing_call_ != 0 && calls_ >= failing_call_; }

  /// Every lock fails with this `errno`, as on a file system that has none.
  void refuse_locks(int error_number) { lock_error_ = error_number; }
  /// Every `read_at` that covers this byte of a file fails, as on a bad sector.
  void fail_reads_of(std::uint64_t offset) { bad_offset_ = offset; }

  /// Runs a command in this process, on this file system, with `input` on standard input.
  Outcome run(const common::Command& command, const Words& arguments, std::string_view input = "") {
    return streams_.run(command, arguments, input, this);
  }

  std::unique_ptr<common::File> open(const std::string& path, common::OpenMode mode) override;
  std::unique_ptr<common::File> standard_input() override;
  std::unique_ptr<common::File> standard_output() override;
  std::unique_ptr<common::File> create_temporary(const std::string& directory) override;
  std::unique_ptr<common::File> create_output(const std::string& path) override;
  bool exists(const std::string& path) override;
  void remove(const std::string& path) override;
  void sync_directory_of(const std::string& path) override;

 private:
  class FaultyFile;

  bool next_call_fails() { return ++calls_ == failing_call_; }
  void count_call(const std::string& name);
  std::unique_ptr<common::File> wrap(std::unique_ptr<common::File> file);

  common::FileSystem& real_;
  MemoryFileSystem streams_;  ///< Has standard input and output.
  std::atomic<std::uint64_t> calls_ = 0;
  std::uint64_t failing_call_ = 0;
  int lock_error_ = 0;
  std::optional<std::uint64_t> bad_offset_;
};

}  // namespace test
