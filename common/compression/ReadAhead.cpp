// The threads of a pipeline take turns at reading, so decompression overlaps their other work
// anyway. But at each turn the decompressor's window, of some MiB, has to move to another core's
// cache. On one thread it stays put.

#include "common/compression/ReadAhead.hpp"

#include <array>
#include <exception>
#include <utility>

#include "common/system/Background.hpp"
#include "common/system/Buffer.hpp"

namespace common {
namespace {

class ReadAhead final : public Source {
 public:
  ReadAhead(std::unique_ptr<Source> source, std::function<void()> at_end)
      : source_(std::move(source)), at_end_(std::move(at_end)) {}

  const std::string& name() const override { return source_->name(); }

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count =
        direct_bytes_ > kPieceBytes ? read_pieces(buffer) : read_directly(buffer);
    if (count == 0 && at_end_) std::exchange(at_end_, nullptr)();
    return count;
  }

 private:
  static constexpr std::size_t kPieceBytes = 256 << 10;
  static constexpr std::size_t kPieces = 4;

  std::size_t read_directly(std::span<char> buffer) {
    const std::size_t count = source_->read(buffer);
    direct_bytes_ += count;
    if (direct_bytes_ > kPieceBytes) start_filling();
    return count;
  }

  std::size_t read_pieces(std::span<char> buffer) {
    if (unread_.empty() && !is_last_piece_) {
      start_filling();
      reader_.finish();
      unread_ = pieces_[taken_++ % kPieces].view();
      is_last_piece_ = unread_.size() < kPieceBytes;
    }
    if (unread_.empty() && failure_) std::rethrow_exception(failure_);
    const std::size_t count = unread_.copy(buffer.data(), buffer.size());
    unread_.remove_prefix(count);
    return count;
  }

  /// Hands every free piece to the reader. `unread_` must be empty.
  void start_filling() {
    for (; started_ < taken_ + kPieces; ++started_) {
      reader_.start([this, &piece = pieces_[started_ % kPieces]] { fill(piece); });
    }
  }

  /// An error is kept for later, since the bytes before it come first.
  void fill(Buffer& piece) {
    piece.clear();
    try {
      while (!has_source_ended_ && piece.size() < kPieceBytes) {
        const std::size_t room_bytes = kPieceBytes - piece.size();
        char* const room = piece.room_for(room_bytes);
        const std::size_t count = source_->read({room, room_bytes});
        piece.end_at(room + count);
        has_source_ended_ = count == 0;
      }
    } catch (...) {
      failure_ = std::current_exception();
      has_source_ended_ = true;
    }
  }

  std::unique_ptr<Source> source_;
  std::function<void()> at_end_;
  std::size_t direct_bytes_ = 0;
  /// A ring. The pieces from `taken_` up to `started_` are the reader's.
  std::array<Buffer, kPieces> pieces_;
  std::size_t started_ = 0;
  std::size_t taken_ = 0;
  std::string_view unread_;  ///< Of the piece that was taken last.
  bool is_last_piece_ = false;
  bool has_source_ended_ = false;  ///< The reader's own.
  std::exception_ptr failure_;     ///< The reader's own, until the last piece is taken.
  Background reader_;
};

}  // namespace

std::unique_ptr<Source> read_ahead(std::unique_ptr<Source> source, std::function<void()> at_end) {
  return std::make_unique<ReadAhead>(std::move(source), std::move(at_end));
}

}  // namespace common
