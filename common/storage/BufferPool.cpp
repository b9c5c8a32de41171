#include "common/storage/BufferPool.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <stdexcept>

#include "common/system/Pipeline.hpp"
#include "common/system/Prefault.hpp"

namespace common {
namespace {

/// What a frame costs beside its page: its record, its share of the lists, its place in a flush.
constexpr std::size_t kFrameOverheadBytes = 32;
constexpr std::uint64_t kMaxFrames = std::uint64_t{1} << 30;

}  // namespace

BufferPool::BufferPool(Pager& pager, PageFormat format, std::uint64_t cache_bytes)
    : pager_(pager),
      format_(std::move(format)),
      capacity_(static_cast<std::uint32_t>(std::clamp<std::uint64_t>(
          cache_bytes / (format_.page_bytes + kStaggerBytes + kFrameOverheadBytes), kMinFrames,
          kMaxFrames))),
      list_mask_(std::bit_ceil(capacity_) - 1),
      pages_(capacity_ * (format_.page_bytes + kStaggerBytes)),
      frames_(capacity_ * sizeof(Frame)),
      lists_((list_mask_ + 1) * sizeof(std::uint32_t)) {}

PageGuard BufferPool::create(PageAddress address) {
  std::uint32_t frame = find(address);
  if (frame == 0) link(frame = take_frame(), address);
  Guard page = guard(frame);
  std::memset(page.edit(), 0, format_.page_bytes);
  return page;
}

std::uint32_t BufferPool::read_in(PageAddress address) {
  const std::uint32_t frame = take_frame();
  read_page(address, bytes_of(frame));
  ++counts_.reads;
  format_.verify(address, bytes_of(frame));
  link(frame, address);
  return frame;
}

void BufferPool::read_page(PageAddress address, char* bytes) {
  // A system call costs more than copying a few unwanted pages, so a sweep is read ahead.
  constexpr std::uint32_t kShortStep = 4;
  constexpr std::uint32_t kStepsOfSweep = 3;
  constexpr std::size_t kWindowBytes = 64 << 10;

  const std::size_t page_bytes = format_.page_bytes;
  const auto distance_from = [address](PageAddress start) {
    return start.file == address.file ? address.number - start.number : ~std::uint32_t{0};
  };
  const bool steps_forward = distance_from(std::exchange(last_read_, address)) <= kShortStep;
  steps_forward_ = reads_ahead_ && steps_forward ? steps_forward_ + 1 : 0;
  if (distance_from(window_start_) >= window_.size() / page_bytes) {
    const std::uint64_t offset = std::uint64_t{address.number} * page_bytes;
    if (steps_forward_ < kStepsOfSweep || offset + kWindowBytes > pager_.old_size(address.file)) {
      return pager_.read(address.file, offset, {bytes, page_bytes});
    }
    std::string window = std::exchange(window_, {});  // A failed read must leave none.
    window.resize(kWindowBytes);
    pager_.read(address.file, offset, window);
    window_ = std::move(window);
    window_start_ = address;
  }
  window_.copy(bytes, page_bytes, distance_from(window_start_) * page_bytes);
}

std::uint32_t BufferPool::take_frame() {
  if (used_ < capacity_) {
    prefault_ahead();
    return ++used_;
  }
  for (std::uint32_t step = 0; step < 2 * capacity_; ++step) {
    hand_ = hand_ % capacity_ + 1;
    Frame& frame = frame_at(hand_);
    if (frame.pins > 0 || std::exchange(frame.referenced, false)) continue;
    if (frame.dirty) flush();
    unlink(hand_);
    return hand_;
  }
  throw std::logic_error("every frame of the buffer pool is pinned");
}

void BufferPool::prefault_ahead() {
  constexpr std::size_t kStepBytes = 8 << 20;
  const auto offset = static_cast<std::size_t>(bytes_of(used_ + 1) - pages_.data());
  const std::size_t ahead = (offset / kStepBytes + 1) * kStepBytes;
  const bool enters_step = used_ > 0 && offset % kStepBytes < format_.page_bytes + kStaggerBytes;
  if (enters_step && ahead + kStepBytes <= pages_.size()) {
    prefault(pages_.bytes().subspan(ahead, kStepBytes), prefaulting_);
  }
}

void BufferPool::link(std::uint32_t frame, PageAddress address) {
  frame_at(frame) = {.address = address, .next_in_list = std::exchange(list_of(address), frame)};
}

void BufferPool::unlink(std::uint32_t frame) {
  std::uint32_t* link = &list_of(frame_at(frame).address);
  // A frame whose read failed is on no list.
  while (*link != 0 && *link != frame) link = &frame_at(*link).next_in_list;
  if (*link == frame) *link = frame_at(frame).next_in_list;
}

template <typename Visit>
void BufferPool::for_each_run(std::span<const std::uint32_t> frames, Visit visit) const {
  const std::size_t longest = JournalRecord::kMaxBytes / format_.page_bytes;
  while (!frames.empty()) {
    const PageAddress first = frame_at(frames[0]).address;
    std::uint32_t length = 1;
    while (length < std::min(longest, frames.size()) &&
           frame_at(frames[length]).address == PageAddress{first.number + length, first.file}) {
      ++length;
    }
    visit(first.file, std::uint64_t{first.number} * format_.page_bytes, frames.first(length));
    frames = frames.subspan(length);
  }
}

bool BufferPool::needs_preserving(PageAddress address) {
  const std::uint64_t old_pages = pager_.old_size(address.file) / format_.page_bytes;
  if (address.number >= old_pages) return false;
  if (preserved_.size() <= address.file) preserved_.resize(address.file + 1);
  std::vector<bool>& preserved = preserved_[address.file];
  preserved.resize(old_pages);
  if (preserved[address.number]) return false;
  preserved[address.number] = true;
  return true;
}

void BufferPool::flush() {
  window_.clear();
  std::vector<std::uint32_t> dirty;
  for (std::uint32_t frame = 1; frame <= used_; ++frame) {
    if (frame_at(frame).dirty && frame_at(frame).pins == 0) dirty.push_back(frame);
  }
  std::ranges::sort(dirty, {}, [this](std::uint32_t frame) {
    const PageAddress address = frame_at(frame).address;
    return std::uint64_t{address.file} << 32 | address.number;
  });

  std::vector<std::uint32_t> unpreserved;
  for (const std::uint32_t frame : dirty) {
    if (needs_preserving(frame_at(frame).address)) unpreserved.push_back(frame);
  }
  for_each_run(unpreserved, [this](std::size_t file, std::uint64_t offset, auto run) {
    pager_.preserve(file, offset, run.size() * format_.page_bytes);
  });
  write_out(dirty);
}

void BufferPool::write_out(std::span<const std::uint32_t> frames) {
  // Copying and sealing pages takes about as long as writing them. So in a large flush, one thread
  // prepares its share while the other writes.
  constexpr std::size_t kLargeBytes = 8 << 20;
  const std::size_t page_bytes = format_.page_bytes;
  const bool is_large = frames.size() * page_bytes >= kLargeBytes;
  const std::size_t share_pages = (is_large ? 4 : 1) * JournalRecord::kMaxBytes / page_bytes;
  std::array<std::span<const std::uint32_t>, 2> shares;
  const auto take = [&](std::size_t thread, Turn& /*turn*/) {
    shares[thread] = frames.first(std::min(share_pages, frames.size()));
    frames = frames.subspan(shares[thread].size());
    return !shares[thread].empty();
  };
  run_pipeline(is_large ? shares.size() : 1, take, [&](std::size_t thread, Turn& turn) {
    std::string& staged = staging_[thread];
    staged.clear();
    for (const std::uint32_t frame : shares[thread]) {
      staged.append(bytes_of(frame), page_bytes);
      format_.seal(frame_at(frame).address, &staged[staged.size() - page_bytes]);
      frame_at(frame).dirty = false;
    }
    turn.wait();
    std::string_view rest = staged;
    for_each_run(shares[thread], [&](std::size_t file, std::uint64_t offset, auto run) {
      pager_.write(file, offset, rest.substr(0, run.size() * page_bytes));
      rest.remove_prefix(run.size() * page_bytes);
      counts_.writes += run.size();
    });
  });
}

void BufferPool::clear() {
  for (; used_ > 0; --used_) {
    list_of(frame_at(used_).address) = 0;
    frame_at(used_) = {};
  }
}

void BufferPool::commit(std::string head, std::span<const std::uint64_t> sizes) {
  if (pinned_pages() > 0) throw std::logic_error("a page is still pinned at the commit");
  pager_.set_final_head(std::move(head));
  flush();
  pager_.commit(sizes);
}

std::size_t BufferPool::pinned_pages() const {
  std::size_t pinned = 0;
  for (std::uint32_t frame = 1; frame <= used_; ++frame) pinned += frame_at(frame).pins > 0;
  return pinned;
}

}  // namespace common
