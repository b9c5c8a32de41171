#include "common/storage/Stamp.hpp"

#include <algorithm>

#include "common/bytes/Bytes.hpp"
#include "common/keys/Random.hpp"

namespace common {
namespace {

constexpr std::string_view kStampWord = "BUSY";
/// Set in the random part, which no index or relation has there.
constexpr std::uint64_t kStampBits = 0x8080'8080'8080'8080;

}  // namespace

FileStart start_of(File& file) {
  FileStart start{};
  file.read_at(0, start);
  return start;
}

FileStart stamp_for(std::uint64_t salt, std::size_t file, StampPhase phase) {
  FileStart stamp{};
  store(std::ranges::copy(kStampWord, stamp.data()).out, mix_bits(salt + file) | kStampBits);
  if (phase == StampPhase::kWritten) stamp.back() ^= 1;
  return stamp;
}

bool is_stamp(const FileStart& start) {
  return std::equal(kStampWord.begin(), kStampWord.end(), start.begin()) &&
         (load<std::uint64_t>(&start[kStampWord.size()]) & kStampBits) == kStampBits;
}

void remove_stamp(File& file, const FileState& state) {
  if (const auto kept = std::max<std::uint64_t>(state.size, kStampBytes); file.size() > kept) {
    file.truncate(kept);
    file.sync();
  }
  file.write_at(0, {state.start.data(), kStampBytes});
  if (state.size < kStampBytes) file.truncate(state.size);
  file.sync();
}

}  // namespace common
