#pragma once

#include <cstring>
#include <memory>
#include <ostream>
#include <streambuf>
#include <string_view>
#include <vector>

#include "common/io/File.hpp"

namespace common {

/// Buffered output to a File. Write errors are thrown, through `stream()` too.
/// The destructor drops what is buffered: call `flush` or `finish`.
class Writer : private std::streambuf {
 public:
  explicit Writer(std::unique_ptr<File> file);

  void write(std::string_view bytes) {
    if (bytes.size() >= static_cast<std::size_t>(epptr() - pptr())) {
      write_past_buffer(bytes);
    } else if (!bytes.empty()) {
      std::memcpy(pptr(), bytes.data(), bytes.size());
      pbump(static_cast<int>(bytes.size()));
    }
  }
  void put(char c) { sputc(c); }

  /// Formatted output into the same buffer.
  std::ostream& stream() { return stream_; }

  /// From now on, output that nobody reads is dropped, where it would throw ClosedPipe. This is for
  /// a command that has data to store before it ends.
  void ignore_closed_pipe() { ignores_closed_pipe_ = true; }

  void flush();
  /// Flushes, and publishes the file.
  void finish();

 private:
  void send(std::string_view bytes);
  void write_past_buffer(std::string_view bytes);
  int_type overflow(int_type c) override;
  int sync() override;

  std::unique_ptr<File> file_;
  std::vector<char> buffer_;
  std::ostream stream_;
  bool ignores_closed_pipe_ = false;
};

}  // namespace common
