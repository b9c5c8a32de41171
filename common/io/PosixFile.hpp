#pragma once

#include <cerrno>
#include <string>
#include <utility>

#include "common/io/File.hpp"

namespace common {

/// Repeats a system call for as long as signals interrupt it.
template <typename Call>
auto retry_interrupted(Call call) {
  auto result = call();
  while (result == -1 && errno == EINTR) result = call();
  return result;
}

/// A File over a descriptor, which it closes unless that is a standard stream.
class PosixFile : public File {
 public:
  PosixFile(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
  ~PosixFile() override;

  const std::string& name() const override { return name_; }
  std::size_t read(std::span<char> buffer) override;
  void write(std::string_view bytes) override;
  std::size_t read_at(std::uint64_t offset, std::span<char> buffer) override;
  void write_at(std::uint64_t offset, std::string_view bytes) override;
  std::optional<std::uint64_t> size() override;
  void truncate(std::uint64_t size) override;
  void sync() override;
  bool lock(LockMode mode, bool wait) override;
  void publish() override;
  std::string label() override;
  void set_label(std::string_view text) override;
  std::uint64_t modification_time() override;
  bool is_removed() override;
  bool is_terminal() const override;
  bool is_at(const std::string& path) override;

 protected:
  int descriptor() const { return descriptor_; }
  void swap_descriptors(PosixFile& other) { std::swap(descriptor_, other.descriptor_); }
  /// Throws the IoError for `errno`.
  [[noreturn]] void fail(const char* action) const;

 private:
  /// After a failed call on a descriptor that another process made non-blocking, waits for
  /// `event` and returns true.
  bool wait_if_not_ready(short event) const;

  int descriptor_;
  std::string name_;
};

}  // namespace common
