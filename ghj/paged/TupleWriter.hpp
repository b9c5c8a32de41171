#pragma once

#include <cstdint>

#include "common/Error.hpp"
#include "ghj/paged/File.hpp"

namespace ghj::paged {

/// The result has outgrown its pages, which only a repeated key can cause.
class ResultTooLong : public common::InputError {
 public:
  ResultTooLong()
      : InputError(
            "the result has more tuples than R, so a table repeats a key;"
            " keys must be distinct") {}
};

/// Gathers result tuples in some frames, and writes them, packed, to the result's pages.
class TupleWriter {
 public:
  TupleWriter(File& file, Extent pages, Frames frames)
      : file_(file), pages_(pages), pending_(frames.tuples()) {}

  /// From now on the result may take just so many pages.
  void set_room(int pages) { pages_.pages = pages; }

  /// This and `finish` may throw ResultTooLong.
  void add(std::uint32_t r_value, std::uint32_t s_value) {
    pending_.set(pending_count_++, {r_value, s_value});
    if (pending_count_ == pending_.size) flush();
  }

  /// Writes what is left, filling its page with zeros, and returns the number of tuples.
  int finish();

 private:
  void flush();

  File& file_;
  Extent pages_;
  Tuples pending_;
  std::size_t pending_count_ = 0;
  std::size_t written_count_ = 0;
};

/// Throws the common::InputError for a key that R has twice.
[[noreturn]] void refuse_repeated_key(std::uint32_t key);

}  // namespace ghj::paged
