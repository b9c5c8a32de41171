#include "common/compression/Isal.hpp"

#ifdef TRIO_HAVE_ISAL
#include <isa-l/igzip_lib.h>

#include <cstdint>

namespace common {
namespace {

class IsalInflater final : public Inflater {
 public:
  void start_member() override {
    isal_inflate_init(&state_);
    state_.crc_flag = ISAL_GZIP_NO_HDR_VER;
  }

  Status inflate(std::string_view& compressed, std::span<char>& room) override {
    state_.next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(compressed.data()));
    state_.avail_in = static_cast<std::uint32_t>(compressed.size());
    state_.next_out = reinterpret_cast<std::uint8_t*>(room.data());
    state_.avail_out = static_cast<std::uint32_t>(room.size());
    if (isal_inflate(&state_) != ISAL_DECOMP_OK) return Status::kDamaged;
    compressed.remove_prefix(compressed.size() - state_.avail_in);
    room = room.last(state_.avail_out);
    return state_.block_state == ISAL_BLOCK_FINISH ? Status::kEnded : Status::kGoesOn;
  }

 private:
  struct inflate_state state_ {};
};

}  // namespace

std::unique_ptr<Inflater> make_isal_inflater() { return std::make_unique<IsalInflater>(); }

}  // namespace common

#else

std::unique_ptr<common::Inflater> common::make_isal_inflater() { return nullptr; }

#endif
