#include "extsort/files/runs/RunFiles.hpp"

#include <algorithm>
#include <utility>

#include "common/system/Pipeline.hpp"
#include "common/system/Resources.hpp"

namespace extsort::files {

RunFiles::RunFiles(const common::Workspace& workspace, const MemoryPlan& plan) {
  constexpr std::size_t kMostFiles = 8;
  constexpr std::size_t kLeastShareBytes = 4 << 10;
  // Two passes may have files at once, and the inputs need descriptors too.
  const std::size_t count = common::can_open_files(4 * kMostFiles)
                                ? std::min(plan.batch_bytes / kLeastShareBytes, kMostFiles)
                                : 1;
  while (files_.size() < count) files_.push_back(std::make_shared<common::SpillFile>(workspace));
}

Extent RunFiles::write(std::size_t file, std::string_view bytes) {
  Extent extent{files_[file], files_[file]->end(), bytes.size()};
  if (!bytes.empty()) files_[file]->append(bytes);
  return extent;
}

void RunFiles::append(Run& run, std::uint64_t expected_bytes, std::string_view bytes) {
  const std::uint64_t share = expected_bytes / files_.size() + 1;
  while (!bytes.empty()) {
    const std::size_t file = std::min<std::uint64_t>(run.size / share, files_.size() - 1);
    const std::string_view part =
        file + 1 < files_.size() ? bytes.substr(0, share - run.size % share) : bytes;
    Extent extent = write(file, part);
    if (file == run.extents.size()) {
      run.extents.push_back(std::move(extent));
    } else {
      run.extents.back().size += part.size();
    }
    run.size += part.size();
    bytes.remove_prefix(part.size());
  }
}

std::vector<Run> RunFiles::write_all(std::span<const std::string_view> runs, std::size_t threads) {
  const std::size_t count = files_.size();
  std::vector<Run> written(runs.size(), {.extents = std::vector<Extent>(count)});
  common::run_in_parallel(threads, count, [&](std::size_t /*thread*/, std::size_t file) {
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const std::string_view head = runs[i].substr(0, runs[i].size() * (file + 1) / count);
      written[i].extents[file] = write(file, head.substr(runs[i].size() * file / count));
    }
  });
  for (std::size_t i = 0; i < runs.size(); ++i) {
    written[i].size = runs[i].size();
    std::erase_if(written[i].extents, [](const Extent& extent) { return extent.size == 0; });
  }
  return written;
}

std::uint64_t RunFiles::written_bytes() const {
  std::uint64_t bytes = 0;
  for (const auto& file : files_) bytes += file->written_bytes();
  return bytes;
}

}  // namespace extsort::files
