#include "tests/support/FaultyFileSystem.hpp"

#include <cerrno>
#include <utility>

#include "common/Error.hpp"

namespace test {

using common::File;
using common::OpenMode;

class FaultyFileSystem::FaultyFile final : public File {
 public:
  FaultyFile(FaultyFileSystem& owner, std::unique_ptr<File> file)
      : owner_(owner), file_(std::move(file)) {}

  const std::string& name() const override { return file_->name(); }
  std::size_t read(std::span<char> buffer) override { return counted().read(buffer); }
  void write(std::string_view bytes) override {
    tear(bytes, [&](std::string_view part) { file_->write(part); });
  }
  std::size_t read_at(std::uint64_t offset, std::span<char> buffer) override {
    if (owner_.bad_offset_ >= offset && owner_.bad_offset_ < offset + buffer.size()) {
      throw common::IoError("read", name(), EIO);
    }
    return counted().read_at(offset, buffer);
  }
  void write_at(std::uint64_t offset, std::string_view bytes) override {
    tear(bytes, [&](std::string_view part) { file_->write_at(offset, part); });
  }
  std::optional<std::uint64_t> size() override { return counted().size(); }
  void truncate(std::uint64_t size) override { counted().truncate(size); }
  void sync() override { counted().sync(); }
  bool lock(common::LockMode mode, bool wait) override {
    if (owner_.lock_error_ != 0) throw common::IoError("lock", name(), owner_.lock_error_);
    return counted().lock(mode, wait);
  }
  void publish() override { counted().publish(); }
  std::string label() override { return file_->label(); }
  void set_label(std::string_view text) override { file_->set_label(text); }
  std::uint64_t modification_time() override { return file_->modification_time(); }
  bool is_removed() override { return counted().is_removed(); }
  bool is_at(const std::string& path) override { return counted().is_at(path); }
  bool is_terminal() const override { return false; }

 private:
  File& counted() {
    owner_.count_call(name());
    return *file_;
  }

  template <typename Write>
  void tear(std::string_view bytes, Write write_part) {
    const bool fails = owner_.next_call_fails();
    write_part(fails ? bytes.substr(0, bytes.size() / 2) : bytes);
    if (fails) throw common::IoError("write", name(), ENOSPC);
  }

  FaultyFileSystem& owner_;
  std::unique_ptr<File> file_;
};

void FaultyFileSystem::count_call(const std::string& name) {
  if (next_call_fails()) throw common::IoError("use", name, EIO);
}

std::unique_ptr<File> FaultyFileSystem::wrap(std::unique_ptr<File> file) {
  return std::make_unique<FaultyFile>(*this, std::move(file));
}

std::unique_ptr<File> FaultyFileSystem::open(const std::string& path, OpenMode mode) {
  count_call(path);
  return wrap(real_.open(path, mode));
}

std::unique_ptr<File> FaultyFileSystem::standard_input() { return wrap(streams_.standard_input()); }

std::unique_ptr<File> FaultyFileSystem::standard_output() {
  return wrap(streams_.standard_output());
}

std::unique_ptr<File> FaultyFileSystem::create_temporary(const std::string& directory) {
  count_call(directory);
  return wrap(real_.create_temporary(directory));
}

std::unique_ptr<File> FaultyFileSystem::create_output(const std::string& path) {
  count_call(path);
  return wrap(real_.create_output(path));
}

bool FaultyFileSystem::exists(const std::string& path) {
  count_call(path);
  return real_.exists(path);
}

void FaultyFileSystem::remove(const std::string& path) {
  count_call(path);
  real_.remove(path);
}

void FaultyFileSystem::sync_directory_of(const std::string& path) {
  count_call(path);
  real_.sync_directory_of(path);
}

}  // namespace test
