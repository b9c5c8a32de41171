#include "common/io/SpillQueue.hpp"

#include <algorithm>
#include <utility>

namespace common {

void SpillQueue::append(std::string_view bytes) {
  constexpr std::size_t kMemoryBytes = 256 << 10;
  memory_.erase(0, std::exchange(memory_position_, 0));
  if (!file_ || memory_.size() + bytes.size() <= kMemoryBytes) {
    memory_ += bytes;
    return;
  }
  file_->append(memory_);
  file_->append(bytes);
  memory_.clear();
}

std::size_t SpillQueue::read(std::span<char> buffer) {
  if (!file_ || file_->end() == 0) {
    const std::size_t count = memory_.copy(buffer.data(), buffer.size(), memory_position_);
    memory_position_ += count;
    return count;
  }
  buffer = buffer.first(std::min<std::uint64_t>(buffer.size(), file_->end() - file_position_));
  file_->read_at(file_position_, buffer);
  file_position_ += buffer.size();
  if (file_position_ == file_->end()) file_->rewind(file_position_ = 0);
  return buffer.size();
}

}  // namespace common
