#include "extsort/files/formats/RowFormat.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "extsort/files/formats/RowEncoder.hpp"

namespace extsort::files {
namespace {

common::Names columns_of(const std::vector<ColumnKey>& keys) {
  common::Names columns;
  for (const ColumnKey& key : keys) columns.push_back(key.column);
  return columns;
}

class RowInput final : public Input {
 public:
  RowInput(std::unique_ptr<common::Source> source, const RowOptions& options)
      : options_(options),
        table_(std::move(source), options.table, columns_of(options.keys)),
        shown_marks_(options.keys.size()) {
    std::fill(shown_marks_.begin(), shown_marks_.end(), options.decimal_mark);
  }

  const common::TableReader& table() const { return table_; }

  bool read(common::Chunk& chunk, const common::ChunkRequest& request) override {
    return table_.read(chunk, request);
  }

  std::size_t encode(const common::Chunk& chunk, std::size_t from, RecordBatch& batch,
                     common::Turn& turn) override {
    RowEncoder encoder(options_, table_, shown_marks_, turn);
    common::RowParser rows = table_.rows_of(chunk, from);
    while (!batch.full() && rows.next()) encoder.add(rows, batch);
    encoder.finish();
    return rows.position();
  }

  std::uint64_t line_of(const common::Chunk& chunk, std::size_t index,
                        std::uint64_t /*records_before*/) const override {
    common::RowParser rows = table_.rows_of(chunk);
    for (std::size_t row = 0; row <= index; ++row) rows.next();
    return rows.line();
  }

 private:
  const RowOptions& options_;
  common::TableReader table_;
  ShownMarks shown_marks_;
};

class RowFormat final : public Format {
 public:
  explicit RowFormat(RowOptions options) : options_(std::move(options)) {}

  Order order() const override { return {.unique = options_.unique}; }

  std::unique_ptr<Input> open(std::unique_ptr<common::Source> source) override {
    auto input = std::make_unique<RowInput>(std::move(source), options_);
    if (!input->table().is_blank()) check_against_first(input->table());
    return input;
  }

  std::string header() const override { return header_text_.empty() ? "" : header_text_ + '\n'; }
  char terminator() const override { return '\n'; }

 private:
  void check_against_first(const common::TableReader& table) {
    const common::TableFormat& format = table.format();
    if (!first_) {
      first_ = format;
      header_ = table.header();
      header_text_ = table.header_text();
    }
    const auto refuse = [&](const std::string& what) {
      return common::InputError(format.name + " and " + first_->name + " have different " + what +
                                ", so they cannot be sorted together");
    };
    if (format.separator != first_->separator) throw refuse("separators");
    if (table.header() != header_) throw refuse("headers");
    if (format.columns != first_->columns) throw refuse("numbers of columns");
  }

  RowOptions options_;
  std::optional<common::TableFormat> first_;
  common::Names header_;
  std::string header_text_;
};

bool take_suffix(std::string& text, std::string_view suffix) {
  const bool found = text.size() > suffix.size() && text.ends_with(suffix);
  if (found) text.resize(text.size() - suffix.size());
  return found;
}

}  // namespace

std::vector<ColumnKey> parse_column_keys(std::string_view list) {
  std::vector<ColumnKey> keys;
  for (std::string& column : common::split_column_list(list)) {
    ColumnKey key{.column = std::move(column)};
    key.numeric = take_suffix(key.column, ":num");
    key.descending = take_suffix(key.column, ":desc");
    if (!key.descending) take_suffix(key.column, ":asc");
    key.numeric = key.numeric || take_suffix(key.column, ":num");
    keys.push_back(std::move(key));
  }
  return keys;
}

std::unique_ptr<Format> make_row_format(RowOptions options) {
  return std::make_unique<RowFormat>(std::move(options));
}

}  // namespace extsort::files
