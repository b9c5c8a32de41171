#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <utility>

#include "common/io/File.hpp"

namespace test {

/// Gives `text`, at most `step` bytes at a time, as a slow pipe would.
class StringSource final : public common::Source {
 public:
  StringSource(std::string text, std::size_t step) : text_(std::move(text)), step_(step) {}

  const std::string& name() const override { return name_; }
  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = text_.copy(buffer.data(), std::min(buffer.size(), step_), position_);
    position_ += count;
    return count;
  }

 private:
  std::string name_ = "text";
  std::string text_;
  std::size_t step_;
  std::size_t position_ = 0;
};

inline std::unique_ptr<common::Source> source_of(std::string text, std::size_t step = 1 << 20) {
  return std::make_unique<StringSource>(std::move(text), step);
}

}  // namespace test
