#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "common/io/FileSystem.hpp"

// Recognises the files in which the three programs store data, so that no output replaces one.

namespace common {

enum class FileKind {
  kOther,
  kIndex,
  kRelation,  ///< Any of the three files of a MALH relation.
  kStamped,   ///< Either of those, in the middle of a transaction: see Stamp.hpp.
  kJournal,
  kPageFile,
};

/// Goes by the bytes of the file, or if it is empty by those of its relation. A file that is
/// missing, not regular or not readable is kOther.
FileKind kind_of_file(FileSystem& files, const std::string& path);

/// "an index" and so on.
std::string_view name_of(FileKind kind);

/// The first key that occurs twice in a page of a page file. Those of R are distinct.
std::optional<std::uint32_t> repeated_key_in(std::string_view page);

}  // namespace common
