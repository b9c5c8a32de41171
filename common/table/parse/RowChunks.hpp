#pragma once

#include <string_view>

#include "common/table/parse/TableFormat.hpp"
#include "common/text/ChunkReader.hpp"

// Cuts the text of a table between rows, with the fastest finder that its dialect allows.

namespace common {

/// The end of the last whole row in `text`, which starts with a row; 0 if there is none.
std::size_t end_of_whole_rows(std::string_view text, const TableFormat& format);

/// Fills `chunk`, whose `first_line` is set, with whole rows, or returns false at the end.
/// Throws InputError for a row that is too long.
bool read_whole_rows(ChunkReader& reader, Chunk& chunk, const ChunkRequest& request,
                     const TableFormat& format);

}  // namespace common
