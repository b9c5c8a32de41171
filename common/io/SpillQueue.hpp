#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "common/io/SpillFile.hpp"

namespace common {

/// Bytes that are read in the order in which they were added, while more are being added. A
/// SpillBuffer cannot do that: it is read only once it is complete.
class SpillQueue final : public Source {
 public:
  /// Without a `workspace`, all the bytes stay in memory.
  explicit SpillQueue(const Workspace* workspace) {
    if (workspace != nullptr) file_.emplace(*workspace);
  }

  void append(std::string_view bytes);

  const std::string& name() const override { return name_; }
  /// Returns 0 if it is empty.
  std::size_t read(std::span<char> buffer) override;

 private:
  std::string name_ = "a temporary file";
  std::optional<SpillFile> file_;  ///< Has the older bytes, from `file_position_` on.
  std::uint64_t file_position_ = 0;
  std::string memory_;  ///< Has the newer ones, from `memory_position_` on.
  std::size_t memory_position_ = 0;
};

}  // namespace common
