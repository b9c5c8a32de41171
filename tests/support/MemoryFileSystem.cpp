#include "tests/support/MemoryFileSystem.hpp"

#include <algorithm>
#include <cerrno>
#include <optional>
#include <sstream>
#include <stdexcept>

#include "common/Error.hpp"

namespace test {
namespace {

using common::File;
using common::IoError;
using common::LockMode;
using common::OpenMode;

constexpr std::size_t kSectorBytes = 512;
/// Keeps a wild offset from taking all memory.
constexpr std::uint64_t kMaxFileBytes = 1 << 30;

void put(std::string& file, std::uint64_t offset, std::string_view bytes) {
  file.resize(std::max<std::size_t>(file.size(), offset + bytes.size()));
  bytes.copy(file.data() + offset, bytes.size());
}

}  // namespace

struct MemoryFileSystem::Inode {
  /// A write or, without bytes, a new size.
  struct Change {
    std::uint64_t offset;
    std::optional<std::string> bytes;
  };

  std::string bytes;
  std::string durable;
  std::vector<Change> unsynced;
  bool named = false;
  bool removed = false;
  int readers = 0;
  int writers = 0;
};

class MemoryFileSystem::MemoryFile final : public File {
 public:
  MemoryFile(MemoryFileSystem& owner, std::shared_ptr<Inode> inode, std::string name, bool writable)
      : owner_(owner), inode_(std::move(inode)), name_(std::move(name)), writable_(writable) {}
  ~MemoryFile() override { hold(LockMode::kUnlocked); }

  const std::string& name() const override { return name_; }
  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = read_at(position_, buffer);
    position_ += count;
    return count;
  }
  void write(std::string_view bytes) override {
    write_at(std::exchange(position_, position_ + bytes.size()), bytes);
  }
  std::size_t read_at(std::uint64_t offset, std::span<char> buffer) override {
    const std::scoped_lock lock(owner_.mutex_);
    if (offset >= inode_->bytes.size()) return 0;
    return inode_->bytes.copy(buffer.data(), buffer.size(), offset);
  }
  void write_at(std::uint64_t offset, std::string_view bytes) override {
    const auto lock = begin_change(offset);
    put(inode_->bytes, offset, bytes);
    if (inode_->named) inode_->unsynced.push_back({offset, std::string(bytes)});
  }
  std::optional<std::uint64_t> size() override {
    const std::scoped_lock lock(owner_.mutex_);
    return inode_->bytes.size();
  }
  void truncate(std::uint64_t size) override {
    const auto lock = begin_change(size);
    inode_->bytes.resize(size);
    inode_->unsynced.push_back({size});
  }
  void sync() override {
    const auto lock = begin_change(0);
    inode_->durable = inode_->bytes;
    inode_->unsynced.clear();
  }
  bool lock(LockMode mode, bool wait) override {
    const std::scoped_lock lock(owner_.mutex_);
    hold(LockMode::kUnlocked);
    const int rivals = inode_->writers + (mode == LockMode::kExclusive ? inode_->readers : 0);
    if (rivals > 0 && mode != LockMode::kUnlocked) {
      if (wait) throw std::logic_error("would wait for ever for " + name_);
      return false;
    }
    hold(mode);
    return true;
  }
  void publish() override {}
  bool is_removed() override { return inode_->removed; }
  bool is_terminal() const override { return false; }

 private:
  std::unique_lock<std::recursive_mutex> begin_change(std::uint64_t offset) {
    if (!writable_) throw IoError("write", name_, EBADF);
    if (offset > kMaxFileBytes) throw IoError("write", name_, EFBIG);
    std::unique_lock lock(owner_.mutex_);
    if (inode_->named) owner_.before_change();
    return lock;
  }

  void hold(LockMode mode) {
    const std::scoped_lock lock(owner_.mutex_);
    inode_->readers += (mode == LockMode::kShared) - (held_ == LockMode::kShared);
    inode_->writers += (mode == LockMode::kExclusive) - (held_ == LockMode::kExclusive);
    held_ = mode;
  }

  MemoryFileSystem& owner_;
  std::shared_ptr<Inode> inode_;
  std::string name_;
  bool writable_;
  std::uint64_t position_ = 0;
  LockMode held_ = LockMode::kUnlocked;
};

MemoryFileSystem::MemoryFileSystem(const Contents& contents)
    : input_(std::make_shared<Inode>()), output_(std::make_shared<Inode>()) {
  for (const auto& [name, bytes] : contents) {
    names_[name] = std::make_shared<Inode>(Inode{.bytes = bytes, .durable = bytes, .named = true});
  }
  durable_names_ = names_;
}

MemoryFileSystem::Contents MemoryFileSystem::contents() const {
  const std::scoped_lock lock(mutex_);
  Contents result;
  for (const auto& [name, inode] : names_) result[name] = inode->bytes;
  return result;
}

std::unique_ptr<MemoryFileSystem> MemoryFileSystem::after_kill() const {
  const std::scoped_lock lock(mutex_);
  std::map<const Inode*, std::shared_ptr<Inode>> copies;
  const auto copy_of = [&](const std::shared_ptr<Inode>& inode) {
    std::shared_ptr<Inode>& copy = copies[inode.get()];
    if (inode && !copy) {
      copy = std::make_shared<Inode>(*inode);
      copy->readers = copy->writers = 0;
    }
    return copy;
  };
  auto result = std::make_unique<MemoryFileSystem>();
  for (const auto& [name, inode] : names_) result->names_[name] = copy_of(inode);
  for (const auto& [name, inode] : durable_names_) result->durable_names_[name] = copy_of(inode);
  for (const auto& [name, inode] : unsynced_names_) {
    result->unsynced_names_.emplace_back(name, copy_of(inode));
  }
  return result;
}

MemoryFileSystem::Contents MemoryFileSystem::after_power_loss(common::Random& random) const {
  const std::scoped_lock lock(mutex_);
  Names names = durable_names_;
  for (const auto& [name, inode] : unsynced_names_) {
    if (random.below(2) == 0) names[name] = inode;
  }
  Contents result;
  for (const auto& [name, inode] : names) {
    if (!inode) continue;
    std::string& file = result[name] = inode->durable;
    // A file keeps none, some, most or all of its changes.
    const std::uint64_t kept_thirds = random.below(4);
    const auto kept = [&] { return random.below(3) < kept_thirds; };
    for (const auto& [offset, bytes] : inode->unsynced) {
      if (!bytes && kept()) file.resize(offset);
      for (std::size_t at = 0; bytes && at < bytes->size();) {
        const std::size_t size = kSectorBytes - (offset + at) % kSectorBytes;
        if (kept()) put(file, offset + at, std::string_view(*bytes).substr(at, size));
        at += size;
      }
    }
  }
  return result;
}

Outcome MemoryFileSystem::run(const common::Command& command, const Words& arguments,
                              std::string_view input, common::FileSystem* wrapper) {
  input_->bytes = input;
  output_->bytes.clear();
  std::ostringstream err;
  const int status =
      common::run_command(command, {wrapper != nullptr ? *wrapper : *this, err}, arguments);
  return {status, output_->bytes, err.str()};
}

std::unique_ptr<File> MemoryFileSystem::open(const std::string& path, OpenMode mode) {
  const std::scoped_lock lock(mutex_);
  if (!exists(path)) {
    if (mode == OpenMode::kRead || mode == OpenMode::kUpdate) throw IoError("open", path, ENOENT);
    before_change();
    unsynced_names_.emplace_back(path,
                                 names_[path] = std::make_shared<Inode>(Inode{.named = true}));
  } else if (mode == OpenMode::kCreateNew) {
    throw IoError("create", path, EEXIST);
  }
  return std::make_unique<MemoryFile>(*this, names_[path], path, mode != OpenMode::kRead);
}

std::unique_ptr<File> MemoryFileSystem::standard_input() {
  return std::make_unique<MemoryFile>(*this, input_, "standard input", false);
}

std::unique_ptr<File> MemoryFileSystem::standard_output() {
  return std::make_unique<MemoryFile>(*this, output_, "standard output", true);
}

std::unique_ptr<File> MemoryFileSystem::create_temporary(const std::string& /*directory*/) {
  return std::make_unique<MemoryFile>(*this, std::make_shared<Inode>(), "a temporary file", true);
}

std::unique_ptr<File> MemoryFileSystem::create_output(const std::string& path) {
  throw std::logic_error("MemoryFileSystem cannot replace " + path);
}

bool MemoryFileSystem::exists(const std::string& path) {
  const std::scoped_lock lock(mutex_);
  return names_.contains(path);
}

void MemoryFileSystem::remove(const std::string& path) {
  const std::scoped_lock lock(mutex_);
  if (!exists(path)) throw IoError("remove", path, ENOENT);
  before_change();
  names_[path]->removed = true;
  names_.erase(path);
  unsynced_names_.emplace_back(path, nullptr);
}

void MemoryFileSystem::sync_directory_of(const std::string& /*path*/) {
  const std::scoped_lock lock(mutex_);
  before_change();
  durable_names_ = names_;
  unsynced_names_.clear();
}

}  // namespace test
