#pragma once

#include <string>
#include <string_view>

#include "linhash/index/format/BucketPage.hpp"
#include "linhash/index/format/PageFile.hpp"

// A value too long for a cell fills a list of pages of its own, which no split has to move.

namespace linhash::index {

LongValue write_long_value(PageFile& file, std::string_view value);
void read_long_value(PageFile& file, LongValue where, std::string& value);
void release_long_value(PageFile& file, LongValue where);

}  // namespace linhash::index
