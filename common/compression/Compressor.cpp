#include "common/compression/Compressor.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

#include "common/compression/Gzip.hpp"
#include "common/compression/LibArchive.hpp"

namespace common {
namespace {

std::size_t threads_that_fit(const BlockCodec& codec, const File& file,
                             const Workspace& workspace) {
  // The first thread, and this much more, come out of what a process may take beyond its budget.
  constexpr std::size_t kSpareBytes = 2 << 20;
  const std::size_t bytes = kSpareBytes + compressor_share_bytes(file.name(), workspace);
  const std::size_t thread_bytes = 2 * codec.block_bytes() + codec.scratch_bytes();
  return std::min(workspace.threads, 1 + bytes / thread_bytes);
}

}  // namespace

std::size_t compressor_share_bytes(std::string_view path, const Workspace& workspace) {
  constexpr std::size_t kMiB = 1 << 20;
  constexpr std::size_t kMostThreadBytes = 8 * kMiB;
  if (compression_by_name(path) == Compression::kNone) return 0;
  return std::min(workspace.budget_bytes / 8 / kMiB * kMiB,
                  (workspace.threads - 1) * kMostThreadBytes);
}

Compressor::Compressor(File& file, Compression compression, const Workspace& workspace)
    : file_(file),
      codec_(compression == Compression::kGzip ? make_gzip_codec(file)
                                               : make_libarchive_codec(file, compression)),
      most_workers_(workspace.threads > 1 ? threads_that_fit(*codec_, file, workspace) : 0),
      unsent_(codec_->head()) {}

Compressor::~Compressor() {
  {
    const std::scoped_lock lock(mutex_);
    is_closing_ = true;
  }
  has_work_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void Compressor::write(std::string_view text) {
  codec_->sum_up(text);
  const std::size_t block_bytes = codec_->block_bytes();
  while (!text.empty()) {
    if (filling_.size() == block_bytes) {
      if (workers_.size() < most_workers_) add_worker();
      start_block();
    }
    const std::string_view piece = text.substr(0, block_bytes - filling_.size());
    filling_.reserve(block_bytes);
    filling_ += piece;
    text.remove_prefix(piece.size());
  }
}

void Compressor::finish() {
  start_block();
  while (!started_.empty()) send_oldest_block();
  file_.write(unsent_ + codec_->tail());
}

void Compressor::add_worker() {
  try {
    workers_.emplace_back([this] { work(); });
  } catch (const std::system_error&) {
    most_workers_ = workers_.size();  // The system allows no more threads.
  }
}

void Compressor::work() {
  std::unique_lock lock(mutex_);
  while (true) {
    has_work_.wait(lock, [this] { return untaken_ > 0 || is_closing_; });
    if (is_closing_) return;
    Block& block = started_[started_.size() - untaken_--];
    lock.unlock();
    try {
      block.compressed = codec_->compress(block.text);
    } catch (...) {
      block.failure = std::current_exception();
    }
    lock.lock();
    block.is_done = true;
    has_result_.notify_one();
  }
}

void Compressor::start_block() {
  Block block;
  block.text = std::exchange(filling_, {});
  block.is_done = workers_.empty();
  if (block.is_done) block.compressed = codec_->compress(block.text);
  {
    const std::scoped_lock lock(mutex_);
    untaken_ += block.is_done ? 0 : 1;
    started_.push_back(std::move(block));
  }
  has_work_.notify_one();
  // Where there is memory for several workers, a block stands by for the first that is done.
  if (started_.size() > (most_workers_ > 1 ? most_workers_ : 0)) send_oldest_block();
}

void Compressor::send_oldest_block() {
  std::unique_lock lock(mutex_);
  has_result_.wait(lock, [this] { return started_.front().is_done; });
  Block block = std::move(started_.front());
  started_.pop_front();
  lock.unlock();
  if (block.failure) std::rethrow_exception(block.failure);
  // In some formats the stream may end after any block. Its last byte waits, so that a part never
  // looks like the whole.
  file_.write(unsent_);
  file_.write({block.compressed.data(), block.compressed.size() - 1});
  unsent_ = block.compressed.back();
  // Its memory is used again, since malloc would keep some for each thread that calls `write`.
  filling_ = std::move(block.text);
  filling_.clear();
}

}  // namespace common
