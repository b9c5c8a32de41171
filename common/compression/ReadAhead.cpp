// The threads of a pipeline take turns at reading, so decompressing overlaps their other work
// anyway. But at each turn the decompressor's window, of some MiB, has to move to another core's
// cache. On one thread it stays put.

#include "common/compression/ReadAhead.hpp"

#include <array>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "common/system/Region.hpp"

namespace common {
namespace {

class ReadAhead final : public Source {
 public:
  ReadAhead(std::unique_ptr<Source> source, std::function<void()> at_end)
      : source_(std::move(source)), at_end_(std::move(at_end)) {}
  ~ReadAhead() override {
    if (!thread_.joinable()) return;
    change([this] { is_abandoned_ = true; });
    thread_.join();
  }

  const std::string& name() const override { return source_->name(); }

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = thread_.joinable() ? read_pieces(buffer) : read_directly(buffer);
    if (count == 0 && at_end_) std::exchange(at_end_, nullptr)();
    return count;
  }

 private:
  static constexpr std::size_t kPieceBytes = 256 << 10;
  static constexpr std::size_t kPieces = 4;

  std::size_t read_directly(std::span<char> buffer) {
    const std::size_t count = source_->read(buffer);
    direct_bytes_ += count;
    if (direct_bytes_ > kPieceBytes && ring_.size() == 0) {
      ring_ = Region(kPieces * kPieceBytes);
      try {
        thread_ = std::thread([this] { fill_pieces(); });
      } catch (const std::system_error&) {
        // The system allows no more threads, so reading stays direct.
      }
    }
    return count;
  }

  std::size_t read_pieces(std::span<char> buffer) {
    while (unread_.empty()) {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [this] { return taken_ < filled_ || has_ended_; });
      if (taken_ == filled_) {
        if (failure_) std::rethrow_exception(failure_);
        return 0;
      }
      unread_ = pieces_[taken_++ % kPieces];
      changed_.notify_one();
    }
    const std::size_t count = unread_.copy(buffer.data(), buffer.size());
    unread_.remove_prefix(count);
    return count;
  }

  void fill_pieces() {
    while (!has_ended_ && wait_for_room()) {
      const std::span<char> room =
          ring_.bytes().subspan(filled_ % kPieces * kPieceBytes, kPieceBytes);
      std::size_t size = 0;
      try {
        for (std::size_t count = 1; count > 0 && size < room.size(); size += count) {
          count = source_->read(room.subspan(size));
        }
      } catch (...) {
        failure_ = std::current_exception();
      }
      change([&] {
        pieces_[filled_++ % kPieces] = {room.data(), size};
        has_ended_ = size < room.size();
      });
    }
  }

  /// The piece that was taken last is still in use.
  bool wait_for_room() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return filled_ - taken_ < kPieces - 1 || is_abandoned_; });
    return !is_abandoned_;
  }

  void change(const std::function<void()>& step) {
    const std::scoped_lock lock(mutex_);
    step();
    changed_.notify_one();
  }

  std::unique_ptr<Source> source_;
  std::function<void()> at_end_;
  std::size_t direct_bytes_ = 0;
  std::string_view unread_;
  Region ring_;
  std::exception_ptr failure_;  ///< The thread's own until it has ended.

  std::mutex mutex_;
  std::condition_variable changed_;
  std::array<std::string_view, kPieces> pieces_;
  std::size_t filled_ = 0;  ///< Counts of pieces.
  std::size_t taken_ = 0;
  bool has_ended_ = false;
  bool is_abandoned_ = false;
  std::thread thread_;
};

}  // namespace

std::unique_ptr<Source> read_ahead(std::unique_ptr<Source> source, std::function<void()> at_end) {
  return std::make_unique<ReadAhead>(std::move(source), std::move(at_end));
}

}  // namespace common
