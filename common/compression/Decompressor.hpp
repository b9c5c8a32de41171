#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/compression/Codec.hpp"
#include "common/io/File.hpp"

namespace common {

/// The contents of all the members of a compressed source, in any format. See `decompress`.
class Decompressor final : public Source {
 public:
  /// Reads nothing yet. `codec` must outlive it.
  Decompressor(std::unique_ptr<Source> compressed, const Codec& codec, EndingSink on_ending);

  const std::string& name() const override { return compressed_->name(); }
  std::size_t read(std::span<char> buffer) override;

 private:
  enum class State { kBetweenMembers, kInMember, kEnded };

  /// Returns false at the end of the data.
  bool start_member();
  void continue_member(std::span<char>& output);
  void skip_padding();
  /// Reads more after the unread bytes. Returns false at the end of the source.
  bool refill();

  std::unique_ptr<Source> compressed_;
  const Codec& codec_;
  EndingSink on_ending_;
  std::unique_ptr<MemberDecoder> decoder_;
  std::vector<char> input_ = std::vector<char>(64 << 10);
  std::string_view unread_ = "";  ///< In `input_`. Never null, for memmove.
  bool has_source_ended_ = false;
  bool lacks_end_marker_ = false;  ///< If the data ends after the present member.
  State state_ = State::kBetweenMembers;
};

}  // namespace common
