#pragma once

#include <csignal>
#include <string>

namespace common {

/// Blocks signals on this thread, for a step that must not be interrupted.
class BlockedSignals {
 public:
  BlockedSignals();
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;
  ~BlockedSignals();

 private:
  sigset_t previous_{};
};

/// A hidden name that no file has. The file that gets it is removed at the end of the scope, and
/// also if a signal that can be caught ends the process.
class StagingName {
 public:
  explicit StagingName(const std::string& directory);
  StagingName(const StagingName&) = delete;
  StagingName& operator=(const StagingName&) = delete;
  ~StagingName();

  const char* path() const { return path_.c_str(); }
  /// Leaves the file where it is.
  void keep() { is_kept_ = true; }

 private:
  std::string path_;
  bool is_kept_ = false;
};

}  // namespace common
