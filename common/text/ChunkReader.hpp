#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "common/io/File.hpp"
#include "common/system/Buffer.hpp"

namespace common {

/// Whole records of a text, for one thread to parse.
struct Chunk {
  static constexpr std::size_t kMaxRestBytes = 4 << 10;

  Buffer text;
  // These are set for tables only.
  std::uint64_t first_line = 1;
  std::optional<std::string> rest;  ///< All that follows it, unless that is over kMaxRestBytes.
};

/// How much to read at a time.
struct ChunkRequest {
  std::size_t bytes = 256 << 10;
  /// Called, with the length so far, before each further read into a record longer than `bytes`.
  std::function<void(std::size_t)> on_long_record = [](std::size_t) {};
};

/// Cuts a Source into chunks that end where a record ends.
class ChunkReader {
 public:
  enum class Result { kChunk, kEnd, kRecordTooLong };

  /// Gives the end of the last whole record in `text`, or 0 if there is none. If `from` is not 0,
  /// the call before saw the first `from` bytes, and gave 0.
  using FindEnd = std::function<std::size_t(std::string_view text, std::size_t from)>;

  explicit ChunkReader(std::unique_ptr<Source> source) : source_(std::move(source)) {}

  /// Replaces the contents of `text`. The last record of the source may lack its end.
  Result read(Buffer& text, const ChunkRequest& request, const FindEnd& find_end);

  /// The bytes read but not yet given out: at least `count`, unless the source ends first.
  std::string_view peek(std::size_t count);
  void skip(std::size_t count) { skipped_ += count; }

  /// The source, which is closed as soon as it ends; then null.
  const Source* source() const { return source_.get(); }
  /// Whether all has been given out.
  bool at_end() const { return !source_ && skipped_ == ahead_.size(); }

 private:
  void read_more(Buffer& text, std::size_t count);
  /// `rest` is the end of what was taken last.
  void put_back(std::string_view rest, std::size_t usual_bytes);

  std::unique_ptr<Source> source_;
  Buffer ahead_;
  std::size_t skipped_ = 0;  ///< Bytes at the start of `ahead_` that no longer count.
};

}  // namespace common
