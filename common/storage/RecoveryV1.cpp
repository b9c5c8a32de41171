#include "common/storage/RecoveryV1.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>
#include <vector>

#include "common/Error.hpp"
#include "common/io/Backup.hpp"
#include "common/storage/Journal.hpp"

namespace common {
namespace {

constexpr std::size_t kWitnessBytes = 64;

/// What a first pass over the journal shows.
struct SummaryV1 {
  std::vector<std::uint64_t> sizes;  ///< What the files' sizes should be.
  std::size_t witnesses = 0;         ///< If none, no file has been written to.
  bool committed = false;
  bool fits = true;
  bool has_old_head = false;
  bool has_interim_head = false;
  bool has_old_body = true;  ///< In the first file.
};

SummaryV1 summarize_v1(File& journal, File& first, std::size_t file_count) {
  std::string start(kWitnessBytes, '\0');
  first.read_at(0, start);
  // A torn write mixes two versions, so each byte may have a witness of its own.
  std::array<bool, kWitnessBytes> witnessed{};

  SummaryV1 summary{.sizes = std::vector<std::uint64_t>(file_count)};
  JournalReader reader(journal);
  while (const auto record = reader.next()) {
    using enum JournalRecord::Kind;
    if (record->kind == kUndo) {
      summary.fits &= record->file < file_count;
      summary.has_old_body &= record->file > 0 || record->is_in(first);
    } else if (record->kind == kWitness && record->bytes.size() == kWitnessBytes) {
      for (std::size_t i = 0; i < kWitnessBytes; ++i) witnessed[i] |= record->bytes[i] == start[i];
      if (summary.witnesses == 0) summary.has_old_head = record->bytes == start;
      if (++summary.witnesses == 2 && file_count == 1)
        summary.has_interim_head = record->bytes == start;
    } else if (record->bytes.size() == file_count * sizeof(std::uint64_t)) {
      std::memcpy(summary.sizes.data(), record->bytes.data(), record->bytes.size());
      summary.committed = record->kind == kCommit;
    } else {
      summary.fits = false;
    }
  }
  summary.fits &= summary.witnesses == 0 || std::ranges::count(witnessed, false) == 0;
  return summary;
}

void restore_v1(FileSystem& files, std::span<const std::string> paths, File& journal,
                const SummaryV1& summary) {
  if (summary.committed) journal.sync();
  std::vector<std::unique_ptr<File>> targets;
  for (const std::string& path : paths) targets.push_back(files.open(path, OpenMode::kUpdate));
  for (std::size_t i = 0; i < paths.size(); ++i) {
    if (targets[i]->size() > summary.sizes[i]) targets[i]->truncate(summary.sizes[i]);
  }
  // The head goes back last, so that this can be run again.
  for (const bool head : {false, true}) {
    JournalReader reader(journal);
    while (const auto record = reader.next()) {
      if (summary.committed || record->kind != JournalRecord::Kind::kUndo) continue;
      if (head != (record->file == 0 && record->offset == 0)) continue;
      targets[record->file]->write_at(record->offset, record->bytes);
    }
    for (const auto& target : targets) target->sync();
  }
}

}  // namespace

RecoveryV1 recover_v1(FileSystem& files, std::span<const std::string> paths, File& first,
                      File& journal, const NoteSink& note) {
  const SummaryV1 summary = summarize_v1(journal, first, paths.size());
  if (!summary.fits) return RecoveryV1::kOtherFile;
  if (summary.witnesses == 0) return RecoveryV1::kNeverBegan;
  if (summary.sizes[0] == 0) return RecoveryV1::kUndoCreation;

  // An index, the only store of one file, got its interim head before any page. Other pages behind
  // the old head are those of another index, unless a power cut has reordered the writes.
  const std::string consent = journal.name() + ".trusted";
  const bool is_doubtful =
      paths.size() == 1 && !summary.committed && summary.has_old_head && !summary.has_old_body;
  if (is_doubtful && !files.exists(consent)) {
    throw CorruptionError(journal.name() + " was probably not written for this " + first.name() +
                          "; if the file was replaced on purpose, remove the journal, and if it "
                          "was not, create an empty file " +
                          consent);
  }
  // Only a crash leaves an interim head. Any other might be that of files with the same counts.
  const bool is_untouched = paths.size() == 1 && summary.has_old_body;
  if (!summary.committed && !summary.has_interim_head && !is_untouched && !is_doubtful) {
    std::string copies;
    for (const std::string& path : paths) {
      copies.append(" ") += save_backup(files, *files.open(path, OpenMode::kRead), path);
    }
    note("undoing the change that " + journal.name() +
         " records. A journal of version 1 cannot show that the files have not been replaced "
         "since; if they have, restore" +
         copies);
  }
  restore_v1(files, paths, journal, summary);
  if (is_doubtful && files.open(consent, OpenMode::kRead)->size() == 0) files.remove(consent);
  return RecoveryV1::kDone;
}

}  // namespace common
