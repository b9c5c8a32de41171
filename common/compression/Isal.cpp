// The bodies of gzip members, through ISA-L.

#include "common/compression/Codec.hpp"

#ifdef TRIO_HAVE_ISAL
#include <isa-l/igzip_lib.h>

#include <cstdint>

namespace common {
namespace {

class IsalDecoder final : public MemberDecoder {
 public:
  void start_member() override {
    isal_inflate_init(&state_);
    state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
  }

  bool decode(std::string_view& input, std::span<char>& output) override {
    state_.next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(input.data()));
    state_.avail_in = static_cast<std::uint32_t>(input.size());
    state_.next_out = reinterpret_cast<std::uint8_t*>(output.data());
    state_.avail_out = static_cast<std::uint32_t>(output.size());
    if (isal_inflate(&state_) != ISAL_DECOMP_OK) throw DecodeError();
    input.remove_prefix(input.size() - state_.avail_in);
    output = output.last(state_.avail_out);
    return state_.block_state == ISAL_BLOCK_FINISH;
  }

 private:
  struct inflate_state state_ {};
};

}  // namespace

std::unique_ptr<MemberDecoder> make_isal_decoder() { return std::make_unique<IsalDecoder>(); }

}  // namespace common

#else

std::unique_ptr<common::MemberDecoder> common::make_isal_decoder() { return nullptr; }

#endif
