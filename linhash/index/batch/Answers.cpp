#include "linhash/index/batch/Answers.hpp"

#include <algorithm>

namespace linhash::index {

using batching::locality_in;
using batching::offset_of;
using batching::Spool;

/// How far ahead of its use a key or an answer is prefetched.
constexpr std::size_t kKeysAhead = 8;

Answerer::Answerer(Index& index, std::size_t scratch_bytes)
    : index_(index), scratch_(scratch_bytes), most_keys_(scratch_bytes / 32) {}

std::uint64_t Answerer::answer(const Spool::Chunk& keys, AnswerMemory& memory, AnswerQueue& queue) {
  std::uint64_t answered = 0;
  for (std::uint32_t begin = 0; begin < keys.end() && !memory.is_full();) {
    std::uint32_t end = begin;
    std::size_t count = 0;
    for (; end < keys.end() && count < piece_keys_; ++count) end = keys.after(end);
    const Spool::Chunk piece = keys.part(begin, end);

    const std::size_t size = answer_by_page(piece);
    if (size > scratch_.size()) {
      if (count == 1) break;
      piece_keys_ = count / 2;
      continue;
    }
    if (size < scratch_.size() / 4) piece_keys_ = std::clamp(2 * count, piece_keys_, most_keys_);

    char* out = memory.take(size);
    if (out == nullptr) break;
    queue.push({out, size});
    copy_in_key_order(piece, out);
    answered += count;
    begin = end;
  }
  return answered;
}

std::size_t Answerer::answer_by_page(const Spool::Chunk& keys) {
  std::size_t size = 0;
  const auto append = [this, &size](std::uint32_t mark, std::string_view value) {
    const std::size_t start = size;
    size += sizeof mark + value.size();
    if (size > scratch_.size()) return;
    common::store(scratch_.data() + start, mark);
    common::copy_short(scratch_.data() + start + sizeof mark, value);
  };
  const Index::EntryVisitor append_value = [&append](std::string_view, std::string_view value) {
    append(static_cast<std::uint32_t>(value.size()), value);
  };
  const batching::RecordOrder order = sorter_.sort(keys);
  for (std::size_t i = 0; i < order.size(); ++i) {
    keys.prefetch(offset_of(order[std::min(i + kKeysAhead, order.size() - 1)]));
    keys.set_tag(offset_of(order[i]), static_cast<std::uint32_t>(size));
    index_.scan(keys.at(offset_of(order[i])).bytes, append_value);
    append(kAnswerEnd, "");
    if (size > scratch_.size()) {
      for (const std::uint64_t key : order) keys.set_tag(offset_of(key), locality_in(key));
      break;
    }
  }
  return size;
}

void Answerer::copy_in_key_order(const Spool::Chunk& keys, char* out) const {
  const char* const scratch = scratch_.data();
  std::uint32_t ahead = 0;
  const auto prefetch_next = [&] {
    if (ahead == keys.end()) return;
    __builtin_prefetch(scratch + keys.at(ahead).tag);
    __builtin_prefetch(scratch + keys.at(ahead).tag + 31);
    ahead = keys.after(ahead);
  };
  for (std::size_t i = 0; i < 2 * kKeysAhead; ++i) prefetch_next();
  for (std::uint32_t offset = 0; offset < keys.end(); offset = keys.after(offset)) {
    prefetch_next();
    const char* answer = scratch + keys.at(offset).tag;
    out = common::copy_short(out, {answer, read_answer(answer, [](std::string_view) {})});
  }
}

}  // namespace linhash::index
