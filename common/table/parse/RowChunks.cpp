#include "common/table/parse/RowChunks.hpp"

#include <functional>

#include "common/table/parse/DialectEndFinder.hpp"
#include "common/table/parse/MalformedRow.hpp"
#include "common/table/parse/RowEndFinder.hpp"
#include "common/text/TextDecoder.hpp"

namespace common {
namespace {

/// Calls `use` with a new ChunkReader::FindEnd for `format`.
template <typename Use>
auto with_end_finder(const TableFormat& format, const Use& use) {
  return format.is_ordinary() ? use(RowEndFinder(format.separator)) : use(DialectEndFinder(format));
}

}  // namespace

std::size_t end_of_whole_rows(std::string_view text, const TableFormat& format) {
  return with_end_finder(format, [&](auto finder) { return finder(text, 0); });
}

bool read_whole_rows(ChunkReader& reader, Chunk& chunk, const ChunkRequest& request,
                     const TableFormat& format) {
  return with_end_finder(format, [&](auto finder) {
    const ChunkReader::Result result = reader.read(chunk.text, request, std::ref(finder));
    if (result != ChunkReader::Result::kRecordTooLong) return result == ChunkReader::Result::kChunk;
    const std::size_t quote = finder.open_quote();
    if (quote == std::string_view::npos) throw row_too_long(format.name, chunk.first_line);
    const std::string_view text = chunk.text.view();
    throw InputError(format.name, chunk.first_line + count_line_ends(text.substr(0, quote)),
                     "a quote opens here and does not close within " + std::string(kMaxRecordText) +
                         advice_on_open_quote(line_around(text, quote), format));
  });
}

}  // namespace common
