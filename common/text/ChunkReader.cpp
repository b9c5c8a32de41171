#include "common/text/ChunkReader.hpp"

#include <utility>

#include "common/text/TextDecoder.hpp"

namespace common {

void ChunkReader::read_more(Buffer& text, std::size_t count) {
  char* room = text.room_for(count);
  const std::size_t got = source_ ? source_->read_fully({room, count}) : 0;
  text.end_at(room + got);
  if (got < count) source_.reset();
}

std::string_view ChunkReader::peek(std::size_t count) {
  if (const std::size_t have = ahead_.size() - skipped_; have < count && source_) {
    if (skipped_ > 0) std::memmove(ahead_.data(), ahead_.data() + skipped_, have);
    ahead_.end_at(ahead_.data() + have);
    skipped_ = 0;
    read_more(ahead_, count - have);
  }
  return ahead_.view().substr(skipped_);
}

ChunkReader::Result ChunkReader::read(Buffer& text, const ChunkRequest& request,
                                      const FindEnd& find_end) {
  text.clear();
  for (std::size_t seen = 0;; request.on_long_record(seen)) {
    const std::string_view peeked = peek(0).substr(0, request.bytes);
    text.room_for(request.bytes);
    text.append(peeked);
    skip(peeked.size());
    if (peeked.size() < request.bytes) read_more(text, request.bytes - peeked.size());
    if (at_end()) return text.empty() ? Result::kEnd : Result::kChunk;

    if (const std::size_t end = find_end(text.view(), seen); end > 0) {
      put_back(text.view().substr(end), request.bytes);
      text.end_at(text.data() + end);
      return Result::kChunk;
    }
    seen = text.size();
    if (seen > kMaxRecordBytes + 1) return Result::kRecordTooLong;  // + 1: the CR of a CRLF.
  }
}

void ChunkReader::put_back(std::string_view rest, std::size_t usual_bytes) {
  if (skipped_ < ahead_.size()) {
    skipped_ -= rest.size();  // It came from here.
    return;
  }
  ahead_.reset(usual_bytes);
  ahead_.append(rest);
  skipped_ = 0;
}

}  // namespace common
