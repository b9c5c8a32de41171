#include "common/storage/Spool.hpp"

#include <algorithm>
#include <utility>

#include "common/system/Prefault.hpp"

namespace common {

Spool::Spool(const StoreWorkspace& workspace, std::size_t max_record_bytes)
    : workspace_(workspace),
      chunk_bytes_(std::clamp<std::uint64_t>(workspace.budget_bytes / 4, 16 << 10, 1 << 30)),
      memory_(chunk_bytes_ + kHeaderBytes + max_record_bytes) {}

void Spool::make_room() {
  if (used_bytes_ >= chunk_bytes_) return spill();
  // Memory is made resident one step ahead, once the input has proved large.
  constexpr std::size_t kStepBytes = 8 << 20;
  ready_bytes_ = std::min(ready_bytes_ + kStepBytes, chunk_bytes_);
  if (used_bytes_ == 0) return;
  prefaulting_ = prefault(
      memory_.bytes().subspan(ready_bytes_, std::min(kStepBytes, chunk_bytes_ - ready_bytes_)));
}

void Spool::spill() {
  if (!file_) file_.emplace(workspace_);
  file_->append({memory_.data(), used_bytes_});
  spilled_sizes_.push_back(std::exchange(used_bytes_, 0));
}

void Spool::drain(const std::function<void(const Chunk&)>& visit) {
  if (file_) {
    spill();
  } else {
    visit(Chunk({memory_.data(), used_bytes_}));
  }
  std::uint64_t offset = 0;
  for (const std::size_t size : spilled_sizes_) {
    file_->read_at(offset, memory_.bytes().first(size));
    offset += size;
    visit(Chunk({memory_.data(), size}));
  }
  file_.reset();
  spilled_sizes_.clear();
  used_bytes_ = count_ = 0;
}

}  // namespace common
