#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "common/io/File.hpp"

namespace common {

/// A Source whose next bytes can be looked at, or put back.
class PeekableSource final : public Source {
 public:
  explicit PeekableSource(std::unique_ptr<Source> source) : source_(std::move(source)) {}

  const std::string& name() const override { return source_->name(); }

  std::size_t read(std::span<char> buffer) override {
    if (ahead_.empty()) return read_source(buffer);
    const std::size_t count = ahead_.copy(buffer.data(), buffer.size());
    ahead_.erase(0, count);
    return count;
  }

  /// Whether it reads a regular file, which never keeps a reader waiting as a pipe can.
  bool is_regular_file() const {
    auto* file = dynamic_cast<File*>(source_.get());
    return file != nullptr && file->size().has_value();
  }

  /// The next bytes: at least `wanted`, unless the source ends first.
  std::string_view peek(std::size_t wanted) {
    while (ahead_.size() < wanted && !ended_) {
      std::array<char, 256> bytes;
      ahead_.append(bytes.data(), read_source(bytes));
    }
    return ahead_;
  }

  /// Waits only for as many bytes as the answer needs, so that a live pipe is not held up.
  bool starts_with(std::string_view prefix) {
    for (std::size_t length = 1; length <= prefix.size(); ++length) {
      if (!peek(length).starts_with(prefix.substr(0, length))) return false;
    }
    return true;
  }

  /// Drops `count` bytes that were peeked at.
  void skip(std::size_t count) { ahead_.erase(0, count); }
  void put_back(std::string_view bytes) { ahead_.insert(0, bytes); }

 private:
  /// Never reads past the end, where a terminal would wait for more.
  std::size_t read_source(std::span<char> buffer) {
    const std::size_t count = ended_ ? 0 : source_->read(buffer);
    ended_ = count == 0;
    return count;
  }

  std::unique_ptr<Source> source_;
  std::string ahead_;
  bool ended_ = false;
};

}  // namespace common
