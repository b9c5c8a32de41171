#include "common/storage/Recovery.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>
#include <vector>

#include "common/Error.hpp"
#include "common/storage/Journal.hpp"

namespace common {
namespace {

using Kind = JournalRecord::Kind;

/// What a first pass over the journal shows.
struct Summary {
  std::vector<std::uint64_t> sizes;  ///< What the files' sizes should be.
  bool began = false;                ///< If not, no file has been written to.
  bool committed = false;
};

Summary summarize(File& journal, File& first, std::size_t file_count) {
  std::array<char, kWitnessBytes> start{};
  first.read_at(0, start);
  // A torn write mixes two versions, so each byte may have a witness of its own.
  std::array<bool, kWitnessBytes> witnessed{};
  bool fits = true;

  Summary summary{.sizes = std::vector<std::uint64_t>(file_count)};
  JournalReader reader(journal);
  while (const auto record = reader.next()) {
    if (record->kind == Kind::kUndo) {
      fits &= record->file < file_count;
    } else if (record->kind == Kind::kWitness && record->bytes.size() == kWitnessBytes) {
      for (std::size_t i = 0; i < kWitnessBytes; ++i) witnessed[i] |= record->bytes[i] == start[i];
      summary.began = true;
    } else if (record->bytes.size() == file_count * sizeof(std::uint64_t)) {
      std::memcpy(summary.sizes.data(), record->bytes.data(), record->bytes.size());
      summary.committed = record->kind == Kind::kCommit;
    } else {
      fits = false;
    }
  }
  if (!fits || (summary.began && std::ranges::count(witnessed, false) > 0)) {
    throw CorruptionError(journal.name() + " was not written for this " + first.name() +
                          "; if the file was replaced on purpose, remove the journal");
  }
  return summary;
}

void restore(FileSystem& files, std::span<const std::string> paths, File& journal,
             const Summary& summary) {
  // A process that was killed may not have synced its commit record. If a power cut took that back
  // after a file had been cut short, there would be no way to undo.
  if (summary.committed) journal.sync();
  std::vector<std::unique_ptr<File>> targets;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    File& target = *targets.emplace_back(files.open(paths[i], OpenMode::kUpdate));
    if (target.size() > summary.sizes[i]) target.truncate(summary.sizes[i]);
  }
  if (!summary.committed) {
    JournalReader reader(journal);
    while (const auto record = reader.next()) {
      if (record->kind != Kind::kUndo) continue;
      targets[record->file]->write_at(record->offset, record->bytes);
    }
  }
  for (const auto& target : targets) target->sync();
}

/// The first file goes last, because the next recovery is found through it.
void undo_creation(FileSystem& files, std::span<const std::string> paths) {
  for (std::size_t i = paths.size(); i-- > 0;) {
    if (files.exists(paths[i])) files.remove(paths[i]);
    files.sync_directory_of(paths[i]);
  }
}

}  // namespace

void recover(FileSystem& files, std::span<const std::string> paths, File& first,
             const std::string& journal_path) {
  const auto journal = files.open(journal_path, OpenMode::kUpdate);
  const Summary summary = summarize(*journal, first, paths.size());
  if (!summary.began) {
    if (first.size() == 0) undo_creation(files, paths.first(1));
  } else if (summary.sizes[0] == 0) {
    undo_creation(files, paths);
  } else {
    restore(files, paths, *journal, summary);
  }
  files.remove(journal_path);
  files.sync_directory_of(journal_path);
}

}  // namespace common
