#include "linhash/batching/ResultWriter.hpp"

#include <algorithm>
#include <utility>

#include "common/Error.hpp"

namespace linhash::batching {

ResultWriter::ResultWriter(const common::StoreWorkspace& workspace)
    : workspace_(workspace), out_(workspace.files.standard_output()) {}

void ResultWriter::run(const common::StoreWorkspace& workspace,
                       const std::function<void(ResultWriter&)>& body) {
  ResultWriter writer(workspace);
  try {
    body(writer);
  } catch (const common::CorruptionError&) {
    writer.outlive_reader();
    writer.finish();
    throw;
  }
  writer.finish();
}

void ResultWriter::write_in_parts(std::string_view bytes) {
  while (!bytes.empty()) {
    if (used_bytes_ == kBufferBytes) hand_over();
    const std::size_t count = bytes.copy(buffer_.data() + used_bytes_, kBufferBytes - used_bytes_);
    used_bytes_ += count;
    bytes.remove_prefix(count);
  }
}

void ResultWriter::flush() {
  if (used_bytes_ > 0) hand_over();
  if (backlog_.empty()) thread_is_idle();
}

void ResultWriter::hand_over() {
  const std::size_t size = std::exchange(used_bytes_, 0);
  if (!backlog_.empty() || !thread_is_idle()) {
    try {
      std::copy_n(buffer_.data(), size, backlog_.extend(size));
      return;
    } catch (const common::IoError& error) {
      // Most slow readers are only slow, so waiting is better than failing.
      workspace_.note(std::string("waiting for the output to be read: ") + error.what());
      catch_up();
    }
  }
  std::swap(buffer_, in_flight_);
  writing_.start([this, size] { send({in_flight_.data(), size}); });
}

bool ResultWriter::thread_is_idle() {
  constexpr int kPatienceMilliseconds = 500;
  return writing_.finish_within(kPatienceMilliseconds);
}

void ResultWriter::catch_up() {
  writing_.finish();
  backlog_.drain([this](std::string_view bytes) { send(bytes); });
}

void ResultWriter::finish() {
  catch_up();
  if (used_bytes_ > 0) send({buffer_.data(), std::exchange(used_bytes_, 0)});
}

void ResultWriter::send(std::string_view bytes) {
  try {
    out_->write(bytes);
  } catch (const common::ClosedPipe&) {
    if (!outlives_reader_) throw;
  }
}

}  // namespace linhash::batching
