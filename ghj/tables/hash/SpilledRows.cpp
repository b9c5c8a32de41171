#include "ghj/tables/hash/SpilledRows.hpp"

#include <algorithm>
#include <utility>

namespace ghj::tables {

std::uint64_t SpilledRows::add_block(std::size_t size) {
  last_ = {file_->reserve(size + kLinkBytes), size};
  size_ += size;
  largest_block_ = std::max(largest_block_, size);
  return last_.offset;
}

void SpilledRows::append(std::span<char> rows) {
  if (rows.empty()) return;
  common::store(rows.data() + rows.size(), last_);
  file_->write_at(add_block(rows.size()), {rows.data(), rows.size() + kLinkBytes});
}

void SpilledRows::append_copy(std::string_view rows) {
  const Block link = last_;
  file_->write_at(add_block(rows.size()), rows);
  file_->write_at(last_.offset + rows.size(), {reinterpret_cast<const char*>(&link), kLinkBytes});
}

SpilledRows::Unwritten SpilledRows::append_later(std::string_view rows, common::Buffer& scratch) {
  scratch.clear();
  scratch.append(rows);
  scratch.append({reinterpret_cast<const char*>(&last_), kLinkBytes});
  return {file_, add_block(rows.size()), scratch.view()};
}

void SpilledRows::reverse() {
  for (Block block = std::exchange(last_, {}); block.size > 0;) {
    const std::uint64_t link_offset = block.offset + block.size;
    Block earlier;
    file_->read_at(link_offset, {reinterpret_cast<char*>(&earlier), kLinkBytes});
    file_->write_at(link_offset, {reinterpret_cast<const char*>(&last_), kLinkBytes});
    last_ = std::exchange(block, earlier);
  }
}

bool SpilledRows::read(common::Chunk& chunk, const common::ChunkRequest& request) {
  common::Buffer& rows = chunk.text;
  rows.clear();
  rows.room_for(request.bytes + kLinkBytes);
  while (last_.size > 0 && (rows.empty() || rows.size() + last_.size <= request.bytes)) {
    const std::size_t size = last_.size;
    if (size > request.bytes) request.on_long_record(size);
    char* block = rows.room_for(size + kLinkBytes);
    file_->read_at(last_.offset, {block, size + kLinkBytes});
    last_ = common::load<Block>(block + size);
    rows.end_at(block + size);
  }
  return !rows.empty();
}

std::string_view SpilledRows::rows(JoinWorker& worker, common::Turn& /*turn*/,
                                   std::size_t& position) {
  position = worker.chunk.text.size();
  return worker.chunk.text.view();
}

}  // namespace ghj::tables
