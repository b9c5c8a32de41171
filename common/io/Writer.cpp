#include "common/io/Writer.hpp"

#include <utility>

#include "common/Error.hpp"

namespace common {

constexpr std::size_t kBufferBytes = 128 << 10;

Writer::Writer(std::unique_ptr<File> file)
    : file_(std::move(file)), buffer_(kBufferBytes), stream_(this) {
  setp(buffer_.data(), buffer_.data() + buffer_.size());
  stream_.exceptions(std::ios::badbit);
}

void Writer::flush() {
  const std::string_view pending(pbase(), pptr());
  setp(pbase(), epptr());
  if (!pending.empty()) send(pending);
}

void Writer::finish() {
  flush();
  file_->publish();
}

void Writer::send(std::string_view bytes) {
  try {
    file_->write(bytes);
  } catch (const ClosedPipe&) {
    if (!ignores_closed_pipe_) throw;
  }
}

void Writer::write_past_buffer(std::string_view bytes) {
  flush();
  if (bytes.size() >= buffer_.size()) {
    send(bytes);
  } else {
    write(bytes);
  }
}

Writer::int_type Writer::overflow(int_type c) {
  flush();
  return c == traits_type::eof() ? traits_type::not_eof(c) : sputc(traits_type::to_char_type(c));
}

int Writer::sync() {
  flush();
  return 0;
}

}  // namespace common
