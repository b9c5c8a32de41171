#pragma once

#include <span>
#include <string>

#include "common/NoteSink.hpp"
#include "common/io/FileSystem.hpp"

// Journals of version 1, whose files have no stamps. Their begin and commit records hold only
// sizes. Each witness record holds 64 bytes that the first file may start with: as it was found, as
// an index is while it changes, and as it would be committed.

namespace common {

enum class RecoveryV1 { kDone, kUndoCreation, kNeverBegan, kOtherFile };

/// Restores or completes the files, unless the answer is anything but kDone. Throws CorruptionError
/// if the journal is damaged, or if only the user can know whether it belongs to these files.
/// Where it has to trust that, it first saves the files, and tells `note`.
RecoveryV1 recover_v1(FileSystem& files, std::span<const std::string> paths, File& first,
                      File& journal, const NoteSink& note);

}  // namespace common
