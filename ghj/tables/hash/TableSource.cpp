#include "ghj/tables/hash/TableSource.hpp"

#include <string>

#include "common/bytes/Bytes.hpp"
#include "common/cells/Folding.hpp"
#include "common/table/parse/Field.hpp"
#include "ghj/tables/keys/KeyEncoder.hpp"

namespace ghj::tables {
namespace {

std::uint64_t offset_of(const common::RowParser& row, const JoinWorker& worker) {
  return worker.chunk_offset +
         static_cast<std::size_t>(row.row().data() - worker.chunk.text.data());
}

}  // namespace

bool TableSource::read(common::Chunk& chunk, const common::ChunkRequest& request) {
  if (!table_.read(chunk, request)) return false;
  std::string& first_key = keys_.sample().first_key;
  if (!first_key.empty()) return true;
  if (common::RowParser row = table_.rows_of(chunk); row.next()) {
    common::Buffer scratch;
    for (const std::size_t column : table_.keys()) {
      if (!first_key.empty()) first_key += ", ";
      first_key += common::quote(common::value_of(row.field(column), scratch));
    }
  }
  return true;
}

std::string_view TableSource::rows(JoinWorker& worker, common::Turn& turn, std::size_t& position) {
  common::Buffer& rows = worker.rows;
  const std::size_t limit_bytes = worker.chunk_bytes * 3 / 2;
  rows.clear();
  rows.room_for(2 * worker.chunk_bytes);
  common::Buffer scratch;
  KeyEncoder encoder(side_, keys_, turn);
  common::RowParser row = table_.take_rows(worker.chunk, turn, position);
  std::uint64_t count = 0;
  for (; rows.size() < limit_bytes && encoder.next_row(row); ++count) {
    // Each key column may be all of the row.
    const std::size_t max_bytes = Row::kLongHeaderBytes + sizeof(std::uint64_t) +
                                  text_.max_bytes(row) +
                                  (row.row().size() + 1) * table_.keys().size();
    char* start = rows.room_for(max_bytes);
    Row::Layout layout{};
    bool is_null_key = false;
    if (!write_ordinary_key(row, worker, start + Row::kShortHeaderBytes, layout, scratch))
        [[unlikely]] {
      const KeyEncoder::Key key = encoder.encode(row, offset_of(row, worker));
      is_null_key = key.is_null_key;
      if (is_null_key && !result_.kind().unmatched[side_]) continue;
      start = rows.room_for(key.bytes.size() + max_bytes);
      common::copy_padded(start + Row::kShortHeaderBytes, key.bytes);
      layout = {.key_size = static_cast<std::uint32_t>(key.size),
                .text_begin = static_cast<std::uint32_t>(key.bytes.size())};
    }
    char* const body = start + Row::kShortHeaderBytes;
    layout.size =
        static_cast<std::uint32_t>(text_.write(row, body + layout.text_begin, scratch) - body);
    const char* end = Row::write_header(start, layout);
    is_null_key ? worker.out.add_single(side_, Row(start)) : rows.end_at(end);
  }
  keys_.sample().add(rows.view(), count);
  position = row.position();
  return rows.view();
}

inline bool TableSource::write_ordinary_key(const common::RowParser& row, const JoinWorker& worker,
                                            char* body, Row::Layout& layout,
                                            common::Buffer& scratch) const {
  const std::span<const std::size_t> columns = table_.keys();
  const auto key_part = [this](std::string_view value) {
    return trims_ ? common::trimmed_of_spaces(value) : value;
  };
  const bool is_numbered = keys_.numbering() != TableKeys::Numbering::kNone;
  if (columns.size() == 1 && text_.repeats_row_through(row, columns[0]) && !is_numbered) {
    const std::string_view key = key_part(row.field(columns[0]));
    layout.key_begin = static_cast<std::uint32_t>(key.data() - row.row().data());
    layout.key_size = static_cast<std::uint32_t>(key.size());
    return keys_.is_ordinary(key);
  }
  char* out = body;
  for (const std::size_t column : columns) {
    const std::string_view value = key_part(common::value_of(row.field(column), scratch));
    if (!keys_.is_ordinary(value)) return false;
    out = common::copy_padded(out, value);
    *out++ = kKeyPartSeparator;
  }
  const auto size = static_cast<std::size_t>(out - 1 - body);
  layout.key_size = layout.text_begin = static_cast<std::uint32_t>(size);
  if (is_numbered) {
    common::store(body + size, offset_of(row, worker));
    layout.text_begin += sizeof(std::uint64_t);
  }
  return size <= Row::kMaxKeyBytes;
}

}  // namespace ghj::tables
