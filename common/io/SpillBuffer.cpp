#include "common/io/SpillBuffer.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "common/system/Prefault.hpp"

namespace common {

void SpillBuffer::append(std::string_view bytes) {
  while (!bytes.empty()) {
    if (used_bytes_ >= ready_bytes_) make_room();
    const std::size_t count = bytes.copy(memory_.data() + used_bytes_, ready_bytes_ - used_bytes_);
    used_bytes_ += count;
    bytes.remove_prefix(count);
  }
}

void SpillBuffer::make_room() {
  if (used_bytes_ >= chunk_bytes()) return spill();
  if (memory_.size() == 0) memory_ = Region(chunk_bytes() + sizes_.max_record_bytes);
  // Memory is made resident one step ahead, once the input has proved large.
  constexpr std::size_t kStepBytes = 8 << 20;
  ready_bytes_ = std::min(used_bytes_ + kStepBytes, chunk_bytes());
  if (used_bytes_ == 0) return;
  const std::size_t step_bytes = std::min(kStepBytes, chunk_bytes() - ready_bytes_);
  prefault(memory_.bytes().subspan(ready_bytes_, step_bytes), prefaulting_);
}

void SpillBuffer::spill() {
  if (!file_) file_.emplace(workspace_);
  file_->write_at(spilled_bytes_, {memory_.data(), used_bytes_});
  spilled_bytes_ += used_bytes_;
  spilled_chunk_bytes_.push_back(std::exchange(used_bytes_, 0));
}

void SpillBuffer::drain(const std::function<void(std::string_view)>& visit) {
  constexpr std::uint64_t kPieceBytes = 128 << 10;
  std::string piece;
  for (std::uint64_t offset = 0; offset < spilled_bytes_; offset += piece.size()) {
    piece.resize(std::min(kPieceBytes, spilled_bytes_ - offset));
    file_->read_at(offset, piece);
    visit(piece);
  }
  if (used_bytes_ > 0) visit({memory_.data(), used_bytes_});
  clear();
}

void SpillBuffer::drain_chunks(const std::function<void(std::span<char>)>& visit) {
  has_spilled() ? spill() : visit(memory_.bytes().first(used_bytes_));
  std::uint64_t offset = 0;
  for (const std::size_t size : spilled_chunk_bytes_) {
    file_->read_at(offset, memory_.bytes().first(size));
    offset += size;
    visit(memory_.bytes().first(size));
  }
  clear();
}

void SpillBuffer::clear() {
  file_.reset();
  spilled_chunk_bytes_.clear();
  spilled_bytes_ = used_bytes_ = 0;
}

}  // namespace common
