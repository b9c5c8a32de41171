#pragma once

#include <cstdint>

#include "common/io/Writer.hpp"

namespace linhash::malh {

struct GendataOptions {
  std::int64_t tuples = 0;
  std::uint32_t attributes = 1;
  std::int64_t first_id = 1;  ///< The last id must fit in 64 bits too.
  std::uint64_t seed = 0;
};

/// Writes lines of an id and random words. They are the same on every platform.
void generate_tuples(const GendataOptions& options, common::Writer& out);

}  // namespace linhash::malh
