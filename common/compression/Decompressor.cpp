#include "common/compression/Decompressor.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "common/Error.hpp"

namespace common {

Decompressor::Decompressor(std::unique_ptr<Source> compressed, const Codec& codec,
                           EndingSink on_ending)
    : compressed_(std::move(compressed)),
      codec_(codec),
      on_ending_(std::move(on_ending)),
      decoder_(codec.make_decoder()) {
  if (decoder_) return;
  throw InputError(name() + ": this build has no " + codec.library + " and cannot read " +
                   codec.name + "; pipe the file through " + codec.name + " -dc, or install " +
                   codec.package + " and build again");
}

std::size_t Decompressor::read(std::span<char> buffer) {
  constexpr std::size_t kMaxBytes = 1 << 30;  // Some libraries count in 32 bits.
  buffer = buffer.first(std::min(buffer.size(), kMaxBytes));
  std::span<char> output = buffer;
  try {
    while (output.size() == buffer.size() && state_ != State::kEnded) {
      if (state_ == State::kInMember) {
        continue_member(output);
      } else {
        state_ = start_member() ? State::kInMember : State::kEnded;
      }
    }
  } catch (const DecodeError& error) {
    throw InputError(name() + ": the " + codec_.name + " data " + error.what());
  }
  return buffer.size() - output.size();
}

bool Decompressor::start_member() {
  if (codec_.padding_bytes > 0) skip_padding();
  const bool is_bgzf = codec_.compression == Compression::kBgzf;
  const std::string_view signature = codec_.member_signature;
  const std::size_t wanted = is_bgzf ? kBgzfEndMarker.size() : signature.size();
  while ((unread_.empty() || unread_.size() < wanted) && refill()) continue;
  // Part of a signature counts as a member, which then turns out to be truncated.
  if (unread_.empty() || !unread_.starts_with(signature.substr(0, unread_.size()))) {
    if (lacks_end_marker_ || !unread_.empty()) {
      on_ending_(lacks_end_marker_ ? Ending::kNoEndMarker : Ending::kTrailingBytes);
    }
    return false;
  }
  lacks_end_marker_ = is_bgzf && starts_as_bgzf(unread_) && !unread_.starts_with(kBgzfEndMarker);
  decoder_->start_member();
  return true;
}

void Decompressor::continue_member(std::span<char>& output) {
  const bool had_input = !unread_.empty();
  const std::size_t room_bytes = output.size();
  if (decoder_->decode(unread_, output)) {
    state_ = State::kBetweenMembers;
  } else if (!had_input && output.size() == room_bytes) {
    // Input is awaited only once the decoder holds nothing back, since a pipe may be slow.
    if (!refill()) throw DecodeError("is cut short");
  }
}

void Decompressor::skip_padding() {
  std::size_t zeros = 0;
  for (; (!unread_.empty() || refill()) && unread_[0] == 0; ++zeros) unread_.remove_prefix(1);
  if (zeros % codec_.padding_bytes != 0) throw DecodeError();
}

bool Decompressor::refill() {
  if (has_source_ended_) return false;
  const std::size_t kept = unread_.size();
  std::memmove(input_.data(), unread_.data(), kept);
  const std::size_t count = compressed_->read(std::span(input_).subspan(kept));
  unread_ = {input_.data(), kept + count};
  has_source_ended_ = count == 0;
  return count > 0;
}

}  // namespace common
