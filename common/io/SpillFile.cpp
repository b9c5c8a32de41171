#include "common/io/SpillFile.hpp"

#include "common/Error.hpp"
#include "common/system/Resources.hpp"

namespace common {

std::size_t spill_files_per_pass() {
  constexpr std::size_t kFiles = 8;
  // Two passes may have files at once, and the inputs need descriptors too.
  return can_open_files(4 * kFiles) ? kFiles : 1;
}

void SpillFile::write_at(std::uint64_t offset, std::string_view bytes) {
  try {
    {
      const std::scoped_lock lock(opening_);
      if (!file_) {
        workspace_.on_spill(workspace_.temporary_directory);
        file_ = workspace_.files.create_temporary(workspace_.temporary_directory);
      }
    }
    file_->write_at(offset, bytes);
  } catch (const IoError& error) {
    throw IoError(std::string(error.what()) + "; -T DIR chooses another directory");
  }
  written_bytes_ += bytes.size();
}

void SpillFile::read_at(std::uint64_t offset, std::span<char> buffer) const {
  if (file_->read_at(offset, buffer) != buffer.size()) {
    throw IoError(file_->name() + " is shorter than what was written to it");
  }
}

}  // namespace common
