#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/io/File.hpp"

// While a transaction changes a file, a random *stamp* stands in place of the file's first bytes.
// It goes on before any other change, and comes off after the last. So the stamp proves that a file
// is the one that a journal was written for, wherever the two have been moved, and it reveals a
// half-changed file that has lost its journal.

namespace common {

inline constexpr std::size_t kStampBytes = 12;
/// A file's first bytes, padded with zeros.
using FileStart = std::array<char, kStampBytes>;

/// What a file is to be left with, beside its body. The journal stores this as it is.
struct FileState {
  std::uint64_t size = 0;
  FileStart start{};
  std::uint32_t unused = 0;
};
static_assert(sizeof(FileState) == 24);

FileStart start_of(File& file);

/// How many of the bytes from `offset` on a stamp covers.
constexpr std::size_t bytes_under_stamp(std::uint64_t offset) {
  return offset < kStampBytes ? kStampBytes - offset : 0;
}

/// The stamp of file number `file` in the transaction that has this salt.
/// It changes once all is written, so that a copy from before that cannot be taken for committed.
enum class StampPhase { kWriting, kWritten };
FileStart stamp_for(std::uint64_t salt, std::size_t file, StampPhase phase);
bool is_stamp(const FileStart& start);

/// Gives a stamped file its size and then its start, durably. Its body must be durable already.
void remove_stamp(File& file, const FileState& state);

}  // namespace common
