#include "common/text/Packer.hpp"

#include <algorithm>
#include <utility>

#include "common/text/Gzip.hpp"
#include "common/text/LibArchive.hpp"

namespace common {
namespace {

std::size_t threads_that_fit(const BlockCodec& codec, const File& file,
                             const Workspace& workspace) {
  // The first thread, and this much more, come out of what a process may take beyond its budget.
  constexpr std::size_t kSpareBytes = 2 << 20;
  const std::size_t bytes = kSpareBytes + packer_share_bytes(file.name(), workspace);
  const std::size_t thread_bytes = 2 * codec.block_bytes() + codec.scratch_bytes();
  return std::min(workspace.threads, 1 + bytes / thread_bytes);
}

}  // namespace

std::size_t packer_share_bytes(std::string_view path, const Workspace& workspace) {
  constexpr std::size_t kMiB = 1 << 20;
  constexpr std::size_t kMostThreadBytes = 8 * kMiB;
  if (compression_by_name(path) == Compression::kNone) return 0;
  return std::min(workspace.budget_bytes / 8 / kMiB * kMiB,
                  (workspace.threads - 1) * kMostThreadBytes);
}

Packer::Packer(File& file, Compression compression, const Workspace& workspace)
    : file_(file),
      codec_(compression == Compression::kGzip ? make_gzip_codec(file)
                                               : make_libarchive_codec(file, compression)),
      threads_(threads_that_fit(*codec_, file, workspace)),
      may_start_threads_(workspace.threads > 1),
      unsent_(codec_->head()) {}

void Packer::write(std::string_view text) {
  codec_->sum_up(text);
  const std::size_t block_bytes = codec_->block_bytes();
  while (!text.empty()) {
    if (filling_.size() == block_bytes) start_block();
    const std::string_view piece = text.substr(0, block_bytes - filling_.size());
    filling_.reserve(block_bytes);
    filling_ += piece;
    text.remove_prefix(piece.size());
  }
}

void Packer::finish() {
  start_block();
  while (!started_.empty()) send_oldest_block();
  file_.write(unsent_ + codec_->tail());
}

// malloc keeps a heap for each thread, and callers may be many. So text buffers are used again, and
// even one block at a time is packed in the background, where each thread inherits the last's heap.
void Packer::start_block() {
  std::string spare = started_.size() == threads_ ? send_oldest_block() : "";
  Block& block = started_.emplace_back();
  block.text = std::move(filling_);
  const auto pack = [this, &block] { block.packed = codec_->pack(block.text); };
  if (may_start_threads_) {
    block.packing = Background(pack);
  } else {
    pack();
  }
  if (threads_ == 1) spare = send_oldest_block();
  filling_ = std::move(spare);
  filling_.clear();
}

std::string Packer::send_oldest_block() {
  Block& block = started_.front();
  block.packing.finish();
  // In some formats the stream may end after any block. Its last byte waits, so that a part never
  // looks like the whole.
  file_.write(unsent_);
  file_.write({block.packed.data(), block.packed.size() - 1});
  unsent_ = block.packed.back();
  std::string text = std::move(block.text);
  started_.pop_front();
  return text;
}

}  // namespace common
