#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "common/NoteSink.hpp"

namespace common {

/// Bytes that are read once, from start to end.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// What messages call it.
  virtual const std::string& name() const = 0;

  /// Waits for at least one byte, and returns how many it stored; 0 only at the end.
  virtual std::size_t read(std::span<char> buffer) = 0;

  /// Like `read`, but comes back short only at the end.
  std::size_t read_fully(std::span<char> buffer) {
    std::size_t filled = 0;
    while (filled < buffer.size()) {
      const std::size_t count = read(buffer.subspan(filled));
      if (count == 0) break;
      filled += count;
    }
    return filled;
  }
};

/// Bytes that are written once, from start to end.
class Sink {
 public:
  virtual ~Sink() = default;

  /// Writes all of `bytes`. Throws ClosedPipe if the reader of a pipe has gone.
  virtual void write(std::string_view bytes) = 0;
};

enum class LockMode { kUnlocked, kShared, kExclusive };

/// An open file, pipe or device; closed by the destructor. Failures throw IoError.
/// Threads may call `read_at`, `write_at` and `sync` at once.
class File : public Source, public Sink {
 public:
  /// Returns the number of bytes stored, which is short only at the end of the file.
  virtual std::size_t read_at(std::uint64_t offset, std::span<char> buffer) = 0;
  virtual void write_at(std::uint64_t offset, std::string_view bytes) = 0;

  /// Nothing for a pipe or device.
  virtual std::optional<std::uint64_t> size() = 0;
  virtual void truncate(std::uint64_t size) = 0;

  /// Makes the contents and size durable. A new name needs FileSystem::sync_directory_of too.
  virtual void sync() = 0;

  /// Sets this open file's advisory lock. Returns false if that needs waiting and `wait` is off.
  /// A change between shared and exclusive may drop the old lock first.
  virtual bool lock(LockMode mode, bool wait) = 0;

  /// Ends the writing: reports delayed errors, and gives a FileSystem::create_output its name.
  virtual void publish() = 0;

  /// Where `publish` says what its user would want to know.
  virtual void send_notes_to(const NoteSink& /*note*/) {}

  /// Adds a check that `publish` calls once the contents are durable, just before it takes the
  /// name. Whatever has that name stays if a check throws.
  virtual void check_before_replacing(const std::function<void()>& /*check*/) {}

  /// A short text that stays with the file, outside its bytes, where the file system can keep one.
  /// It is empty if there is none. These three never fail.
  virtual std::string label() { return ""; }
  virtual void set_label(std::string_view /*text*/) {}
  /// A number that changes when the file is written to.
  virtual std::uint64_t modification_time() { return 0; }

  /// True if the file has lost its last name.
  virtual bool is_removed() { return false; }

  virtual bool is_terminal() const = 0;

  /// Whether `path` leads to this very file. While `lock` waits, it may come to lead elsewhere.
  virtual bool is_at(const std::string& /*path*/) { return !is_removed(); }
};

/// Writes all that the regular file `from` holds.
inline void copy_contents(File& from, File& to) {
  std::string buffer(std::size_t{1} << 20, '\0');
  std::uint64_t offset = 0;
  while (const std::size_t count = from.read_at(offset, buffer)) {
    to.write({buffer.data(), count});
    offset += count;
  }
}

}  // namespace common
