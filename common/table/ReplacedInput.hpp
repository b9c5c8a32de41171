#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "common/io/FileSystem.hpp"

namespace common {

/// Guards an input that the output is going to replace.
class ReplacedInput {
 public:
  /// Comes before the input is read. Throws InputError if the file is an archive, a database or the
  /// like, compressed or not, which reordering its lines would destroy.
  ReplacedInput(FileSystem& files, const std::string& path);

  /// Throws InputError if the file has been written to since, or has lost its name.
  void require_unchanged() const;

 private:
  std::unique_ptr<File> file_;
  std::optional<std::uint64_t> size_;
  std::uint64_t modification_time_;
};

}  // namespace common
