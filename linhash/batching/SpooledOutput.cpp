#include "linhash/batching/SpooledOutput.hpp"

#include <algorithm>
#include <utility>

#include "common/Error.hpp"

namespace linhash::batching {

SpooledOutput::SpooledOutput(const common::StoreWorkspace& workspace)
    : workspace_(workspace), out_(workspace.files.standard_output()) {}

void SpooledOutput::run(const common::StoreWorkspace& workspace,
                        const std::function<void(SpooledOutput&)>& body) {
  SpooledOutput writer(workspace);
  try {
    body(writer);
  } catch (const common::CorruptionError&) {
    writer.ignore_closed_pipe();
    writer.finish();
    throw;
  }
  writer.finish();
}

void SpooledOutput::write_in_parts(std::string_view bytes) {
  while (!bytes.empty()) {
    if (used_bytes_ == kBufferBytes) submit_buffer();
    const std::size_t count = bytes.copy(buffer_.data() + used_bytes_, kBufferBytes - used_bytes_);
    used_bytes_ += count;
    bytes.remove_prefix(count);
  }
}

void SpooledOutput::flush() {
  if (used_bytes_ > 0) submit_buffer();
  if (backlog_.empty()) thread_is_idle();
}

void SpooledOutput::submit_buffer() {
  const std::size_t size = std::exchange(used_bytes_, 0);
  if (!backlog_.empty() || !thread_is_idle()) {
    try {
      std::copy_n(buffer_.data(), size, backlog_.extend(size));
      return;
    } catch (const common::IoError& error) {
      // Most slow readers are only slow, so waiting is better than failing.
      workspace_.note(std::string("waiting for the output to be read: ") + error.what());
      drain_backlog();
    }
  }
  std::swap(buffer_, in_flight_);
  writing_.start([this, size] { send({in_flight_.data(), size}); });
}

bool SpooledOutput::thread_is_idle() {
  constexpr int kTimeoutMilliseconds = 500;
  return writing_.finish_within(kTimeoutMilliseconds);
}

void SpooledOutput::drain_backlog() {
  writing_.finish();
  backlog_.drain([this](std::string_view bytes) { send(bytes); });
}

void SpooledOutput::finish() {
  drain_backlog();
  if (used_bytes_ > 0) send({buffer_.data(), std::exchange(used_bytes_, 0)});
}

void SpooledOutput::send(std::string_view bytes) {
  try {
    out_->write(bytes);
  } catch (const common::ClosedPipe&) {
    if (!ignores_closed_pipe_) throw;
  }
}

}  // namespace linhash::batching
