#include "extsort/files/runs/RunFiles.hpp"

#include <algorithm>

namespace extsort::files {

RunFiles::RunFiles(const common::Workspace& workspace, const SortBudget& budget) {
  constexpr std::size_t kLeastShareBytes = 4 << 10;
  const std::size_t count =
      std::min(budget.batch_bytes / kLeastShareBytes, common::spill_files_per_pass());
  while (files_.size() < count) files_.push_back(std::make_shared<common::SpillFile>(workspace));
}

void RunFiles::append(Run& run, std::uint64_t expected_bytes, std::string_view bytes) {
  const std::uint64_t share = expected_bytes / files_.size() + 1;
  while (!bytes.empty()) {
    const std::size_t file = std::min<std::uint64_t>(run.size / share, files_.size() - 1);
    const std::string_view part =
        file + 1 < files_.size() ? bytes.substr(0, share - run.size % share) : bytes;
    if (file == run.ranges.size()) run.ranges.push_back({files_[file], files_[file]->end()});
    files_[file]->append(part);
    run.ranges.back().size += part.size();
    run.size += part.size();
    bytes.remove_prefix(part.size());
  }
}

std::uint64_t RunFiles::written_bytes() const {
  std::uint64_t bytes = 0;
  for (const auto& file : files_) bytes += file->written_bytes();
  return bytes;
}

}  // namespace extsort::files
