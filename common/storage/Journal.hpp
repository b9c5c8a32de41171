#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "common/io/File.hpp"

// The file format of the undo journal; docs/index-format.md gives its bytes. Each record's checksum
// depends on the one before, so reading stops at a torn, missing or stale record.

namespace common {

struct JournalRecord {
  enum class Kind : std::uint16_t {
    kBegin = 1,    ///< `bytes` holds each file's old FileState; `offset` is a random salt.
    kUndo = 2,     ///< `bytes` is what `file` held at `offset`.
    kWitness = 3,  ///< Only in version 1: see RecoveryV1.hpp.
    kCommit = 4,   ///< `bytes` holds each file's new FileState.
  };
  static constexpr std::size_t kMaxBytes = 256 << 10;

  Kind kind;
  std::uint16_t file = 0;
  std::uint64_t offset = 0;
  std::string_view bytes;

  /// Whether `target` holds `bytes` at `offset`.
  bool is_in(File& target) const;
};

class JournalWriter {
 public:
  /// `file` must be empty.
  explicit JournalWriter(std::unique_ptr<File> file);

  void append(const JournalRecord& record);
  /// Makes all records durable. Costs nothing if they are.
  void sync();
  /// Appends a record durably, or, if that fails, truncates it away and throws.
  void append_last(const JournalRecord& record);

 private:
  void write_buffer();

  std::unique_ptr<File> file_;
  std::string buffer_;
  std::uint64_t written_bytes_ = 0;
  std::uint64_t durable_bytes_ = 0;
  std::uint64_t last_checksum_ = 0;
};

class JournalReader {
 public:
  /// Throws CorruptionError if `file` is something other than a journal or the start of one.
  explicit JournalReader(File& file);

  bool is_version_1() const { return is_version_1_; }
  /// True if zeros stand for the magic, and more follows. A power cut could leave that of a journal
  /// of version 1, but so may a user's own file start.
  bool may_be_another_file() const { return may_be_another_file_; }

  /// The next record, valid until the next call; nothing at the end or at a torn tail.
  /// Throws CorruptionError if a record that was once durable is damaged.
  std::optional<JournalRecord> next();

 private:
  File& file_;
  bool is_version_1_ = false;
  bool may_be_another_file_ = false;
  std::string buffer_;
  std::uint64_t offset_;
  std::uint64_t durable_bytes_ = 0;
  std::uint64_t last_checksum_ = 0;
};

}  // namespace common
