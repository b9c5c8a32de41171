#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "common/NoteSink.hpp"
#include "common/io/FileSystem.hpp"

namespace common {

/// Ends the transaction over `paths` that left the file `journal_path`, and removes that file.
/// A committed transaction is completed; any other is undone. Undoing a creation removes the files.
///
/// `open` has the first of the files, under the exclusive lock, and perhaps more; all for writing.
/// If this is interrupted, it can be run again. Throws CorruptionError, having changed nothing, if
/// the journal is damaged, or a file is neither stamped by that transaction nor as it found or left
/// it. A journal that it may not remove is left empty, with an IoError.
void recover(FileSystem& files, std::span<const std::string> paths,
             std::vector<std::unique_ptr<File>>& open, const std::string& journal_path,
             const NoteSink& note);

/// False if the files can be read as they are, and `recover` has only the journal to remove. It
/// needs no more than a shared lock and the right to read.
bool needs_recovery(FileSystem& files, std::span<const std::string> paths,
                    const std::string& journal_path);

/// For a journal whose file, `path`, is gone: gives it another name, and tells `note`, unless it is
/// only that of a creation. Throws CorruptionError if it is no journal.
void back_up_orphan_journal(FileSystem& files, const std::string& journal_path,
                            const std::string& path, const NoteSink& note);

}  // namespace common
