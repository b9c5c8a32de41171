#pragma once

#include <string>
#include <string_view>

#include "linhash/index/format/BucketPage.hpp"
#include "linhash/index/format/IndexFile.hpp"

// A value too long for a cell fills a list of pages of its own, which no split has to move.

namespace linhash::index {

LongValue write_long_value(IndexFile& file, std::string_view value);
void read_long_value(IndexFile& file, LongValue where, std::string& value);
void release_long_value(IndexFile& file, LongValue where);

}  // namespace linhash::index
