#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "common/io/FileSystem.hpp"

namespace common {

/// How much of the first file's start ties a journal to that file.
inline constexpr std::size_t kWitnessBytes = 64;

/// Ends the transaction over `paths` that left the file `journal_path`, and removes that file.
/// A committed transaction is completed; any other is undone. Undoing a creation removes the files.
///
/// The caller holds the exclusive lock on `first`, which is `paths[0]`. If this is interrupted, it
/// can be run again. Throws CorruptionError, having changed nothing, if the journal is damaged or
/// was written for other contents, as when a backup has been copied over the files.
void recover(FileSystem& files, std::span<const std::string> paths, File& first,
             const std::string& journal_path);

}  // namespace common
