#include "ghj/tables/TableSource.hpp"

#include <limits>

#include "common/table/Field.hpp"
#include "common/text/Ascii.hpp"

namespace ghj::tables {

bool TableSource::read(common::Chunk& chunk, const common::ChunkRequest& request) {
  if (!table_.read(chunk, request)) return false;
  if (!first_key_.empty()) return true;
  if (common::RowParser row = table_.rows_of(chunk); row.next()) {
    common::Buffer scratch;
    for (const std::size_t column : table_.keys()) {
      if (!first_key_.empty()) first_key_ += ", ";
      first_key_ += common::quote(common::value_of(row.fields()[column], scratch));
    }
  }
  return true;
}

std::string_view TableSource::rows(Worker& worker, std::size_t& position) {
  common::Buffer& rows = worker.rows;
  const std::size_t limit_bytes = worker.chunk_bytes * 3 / 2;
  rows.clear();
  rows.room_for(2 * worker.chunk_bytes);
  common::Buffer scratch;
  common::RowParser row = table_.rows_of(worker.chunk, position);
  std::uint64_t count = 0;
  for (; rows.size() < limit_bytes && row.next(); ++count) {
    // A field may be doubled by quoting, and each key column may be all of the row.
    const std::size_t most_bytes =
        (row.row().size() + 1) * (table_.keys().size() + 2) + 3 * row.fields().size();
    char* start = rows.room_for(Row::kLongHeaderBytes + most_bytes);
    const Encoded encoded = encode(row, start, scratch);
    if (!encoded.has_empty_part || key_options_.match_empty) {
      rows.end_at(encoded.end);
    } else if (result_.kind().unmatched[side_]) {
      worker.out.add_alone(side_, Row(start));
    }
  }
  row_count_ += count;
  position = row.position();
  return rows.view();
}

inline TableSource::Encoded TableSource::encode(const common::RowParser& row, char* start,
                                                common::Buffer& scratch) const {
  const std::span<const std::size_t> keys = table_.keys();
  const std::span<const std::string_view> fields = row.fields();
  const std::string_view text = row.row();
  const char separator = result_.separator();
  char* const body = start + Row::kShortHeaderBytes;
  char* out = body;

  // Other rows are written anew, so that the output has quotes just where it needs them.
  const bool is_plain = !row.has_quotes() && separator == table_.format().separator;
  const auto write = [&](std::string_view field) {
    return is_plain ? common::copy_padded(out, field)
                    : common::write_field(out, common::value_of(field, scratch), separator);
  };

  Row::Layout layout{};
  bool has_empty_part = false;
  const auto key_part = [trim = key_options_.trim](std::string_view value) {
    return trim ? common::trimmed(value) : value;
  };
  if (side_ == kLeft && keys.size() == 1 && is_plain) {
    const std::string_view key = key_part(fields[keys[0]]);
    layout.key_begin = static_cast<std::uint32_t>(key.data() - text.data());
    layout.key_size = static_cast<std::uint32_t>(key.size());
    has_empty_part = key.empty();
  } else {
    for (const std::size_t column : keys) {
      const std::string_view value = key_part(common::value_of(fields[column], scratch));
      has_empty_part |= value.empty();
      out = common::copy_padded(out, value);
      *out++ = kKeyPartSeparator;
    }
    layout.key_size = layout.text_begin = static_cast<std::uint32_t>(--out - body);
  }

  if (side_ == kRight) {
    for (const std::size_t column : result_.right_columns()) {
      *out++ = separator;
      out = write(fields[column]);
    }
  } else if (is_plain) {
    out = std::fill_n(common::copy_padded(out, text), row.missing_fields(), separator);
  } else {
    for (const std::string_view field : fields) {
      out = write(field);
      *out++ = separator;
    }
    --out;
  }
  if (out - body > std::numeric_limits<std::uint32_t>::max()) {
    throw row.error("the key repeats a column so often that it passes 4 GiB");
  }
  layout.size = static_cast<std::uint32_t>(out - body);
  return {Row::write_header(start, layout), has_empty_part};
}

}  // namespace ghj::tables
