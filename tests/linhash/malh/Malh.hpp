#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <string>

#include "linhash/commands/MalhCommand.hpp"
#include "tests/support/Assertions.hpp"
#include "tests/support/MemoryFileSystem.hpp"

namespace test {

/// The tuple of these values.
inline std::string joined(const Words& values) {
  std::string text;
  for (const std::string& value : values) text.append(value) += ',';
  text.pop_back();
  return text;
}

/// Runs `linhash.exe malh` on files in memory.
class Malh : public testing::Test {
 protected:
  using Contents = MemoryFileSystem::Contents;

  Outcome malh(const Words& arguments, std::string_view input = "") {
    return files_->run(linhash::malh::kMalhCommand, arguments, input);
  }
  void reset(const Contents& contents = {}) {
    files_ = std::make_unique<MemoryFileSystem>(contents);
  }
  Contents contents() const { return files_->contents(); }

  /// Starts again, with the empty relation R.
  void create(std::uint64_t attributes, std::uint64_t pages, const std::string& choice_vector) {
    reset();
    ASSERT_EQ(
        malh({"create", "R", std::to_string(attributes), std::to_string(pages), choice_vector}).err,
        "");
  }
  void insert(std::string_view tuples) {
    ASSERT_EQ(malh({"insert", "-q", "R"}, tuples), prints(""));
  }

 private:
  std::unique_ptr<MemoryFileSystem> files_ = std::make_unique<MemoryFileSystem>();
};

}  // namespace test
