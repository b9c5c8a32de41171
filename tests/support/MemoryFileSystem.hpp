#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "common/cli/Command.hpp"
#include "common/io/FileSystem.hpp"
#include "common/keys/Random.hpp"
#include "tests/support/Process.hpp"

namespace test {

/// Files in memory, in one directory, that know which of their changes have been synced.
/// A lock that would have to wait throws std::logic_error.
class MemoryFileSystem final : public common::FileSystem {
 public:
  using Contents = std::map<std::string, std::string>;

  /// Starts with these files, all durable.
  explicit MemoryFileSystem(const Contents& contents = {});

  /// The files as a process sees them.
  Contents contents() const;
  /// A copy as `kill -9` would leave it: without locks, and with unsynced changes still at risk.
  std::unique_ptr<MemoryFileSystem> after_kill() const;
  /// What a power cut might leave: of the changes not yet synced, each name, each resizing and each
  /// sector of each write is kept or lost on its own.
  Contents after_power_loss(common::Random& random) const;

  /// Is called before each call that changes or syncs a named file or the directory.
  std::function<void()> before_change = [] {};

  /// Runs a command in this process, on this file system, with `input` on standard input.
  /// A `wrapper`, which must pass on the standard streams, is what the command sees instead.
  Outcome run(const common::Command& command, const Words& arguments, std::string_view input = "",
              common::FileSystem* wrapper = nullptr);

  std::unique_ptr<common::File> open(const std::string& path, common::OpenMode mode) override;
  std::unique_ptr<common::File> standard_input() override;
  std::unique_ptr<common::File> standard_output() override;
  std::unique_ptr<common::File> create_temporary(const std::string& directory) override;
  /// Throws std::logic_error: nothing that is tested here replaces a file.
  std::unique_ptr<common::File> create_output(const std::string& path) override;
  bool exists(const std::string& path) override;
  void remove(const std::string& path) override;
  void sync_directory_of(const std::string& path) override;

 private:
  struct Inode;
  class MemoryFile;
  using Names = std::map<std::string, std::shared_ptr<Inode>>;

  mutable std::recursive_mutex mutex_;
  Names names_;
  Names durable_names_;
  std::vector<Names::value_type> unsynced_names_;  ///< Null for a removal.
  std::shared_ptr<Inode> input_;
  std::shared_ptr<Inode> output_;
};

}  // namespace test
