#include "common/compression/Compressor.hpp"

#include <algorithm>

#include "common/Error.hpp"

namespace common {
namespace {

std::unique_ptr<BlockEncoder> require_encoder(const Codec& codec, const File& file) {
  if (auto encoder = codec.make_encoder()) return encoder;
  throw UsageError(file.name() + ": this build has no " + codec.library + " and cannot write " +
                   codec.name + "; pipe the output through " + codec.name + ", or install " +
                   codec.package + " and build again");
}

std::size_t threads_that_fit(const BlockEncoder& encoder, std::size_t share_bytes) {
  // The first thread, and this much more, come out of what a process may take beyond its budget.
  constexpr std::size_t kSpareBytes = 2 << 20;
  const std::size_t thread_bytes = 2 * encoder.block_bytes() + encoder.scratch_bytes();
  return 1 + (kSpareBytes + share_bytes) / thread_bytes;
}

}  // namespace

std::size_t compressor_share_bytes(std::string_view path, const Workspace& workspace) {
  constexpr std::size_t kMiB = 1 << 20;
  constexpr std::size_t kMaxThreadBytes = 8 * kMiB;
  if (compression_by_name(path) == Compression::kNone) return 0;
  return std::min(workspace.budget_bytes / 8 / kMiB * kMiB,
                  (workspace.threads - 1) * kMaxThreadBytes);
}

Compressor::Compressor(File& file, Compression compression, std::size_t threads,
                       std::size_t share_bytes)
    : file_(file),
      encoder_(require_encoder(codec_of(compression), file)),
      held_back_(encoder_->header()),
      // Even one worker saves memory: malloc would keep scratch space for each thread that writes.
      workers_(threads > 1 ? std::min(threads, threads_that_fit(*encoder_, share_bytes)) : 0) {
  // Where there is memory for several workers, one more block fills while all are busy.
  blocks_.resize(workers_.size() > 1 ? workers_.size() + 1 : 1);
}

void Compressor::write(std::string_view text) {
  encoder_->update_checksum(text);
  const std::size_t block_bytes = encoder_->block_bytes();
  while (!text.empty()) {
    if (block_at(started_).text.size() == block_bytes) start_block();
    Buffer& filling = block_at(started_).text;
    const std::size_t room_bytes = block_bytes - filling.size();
    const std::string_view piece = text.substr(0, room_bytes);
    filling.room_for(room_bytes);
    filling.append(piece);
    text.remove_prefix(piece.size());
  }
}

void Compressor::finish() {
  if (started_ == 0) workers_.clear();  // A single block is not worth a thread.
  start_block();
  while (written_ < started_) write_oldest_block();
  file_.write(held_back_ + encoder_->trailer());
}

void Compressor::start_block() {
  const auto compress = [this, &block = block_at(started_)] {
    block.compressed.clear();
    encoder_->encode(block.text.view(), block.compressed);
    block.text.clear();
  };
  if (workers_.empty()) {
    compress();
  } else {
    worker_for(started_).start(compress);
  }
  if (++started_ - written_ == blocks_.size()) write_oldest_block();
}

void Compressor::write_oldest_block() {
  const std::size_t number = written_++;
  if (!workers_.empty()) worker_for(number).finish();
  // In some formats the file may end after any block. Its last byte is held back, so that a part
  // never looks like the whole.
  const std::string_view compressed = block_at(number).compressed.view();
  file_.write(held_back_);
  file_.write(compressed.substr(0, compressed.size() - 1));
  held_back_ = compressed.back();
}

}  // namespace common
