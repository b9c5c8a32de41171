#include "extsort/files/formats/RowFormat.hpp"

#include <map>
#include <optional>
#include <utility>

#include "extsort/files/formats/RowEncoder.hpp"

namespace extsort::files {
namespace {

class RowInput final : public SortInput {
 public:
  RowInput(std::unique_ptr<common::Source> source, const RowOptions& options,
           common::OutputLink output, const common::TableLayout* wanted)
      : options_(options),
        table_(std::move(source), options.table, common::columns_of(options.keys), output,
               common::whole_names_of(options.keys), wanted),
        columns_(table_, options.keys, options.cells) {}

  const common::TableReader& table() const { return table_; }
  common::KeyColumns& columns() { return columns_; }
  /// An encoding may show itself only late, so `format` is set again at the end of the table.
  void report_to(common::TableFormat& format) { reported_ = &format; }

  bool read(common::Chunk& chunk, const common::ChunkRequest& request) override {
    if (table_.read(chunk, request)) return true;
    if (reported_ != nullptr) reported_->text = table_.format().text;
    return false;
  }

  /// The rest may have doubts, and the output may need what lies among its rows and below them.
  void skip_rest(common::Chunk& chunk, std::size_t from) override {
    common::OnlyTurn turn;
    do {
      // A malformed row is no error here, since it is not wanted.
      common::RowParser rows = table_.take_rows(chunk, turn, std::exchange(from, 0));
      while (rows.next_in_sample()) continue;
    } while (read(chunk, {}));
  }

  std::size_t encode(const common::Chunk& chunk, std::size_t from, RecordBatch& batch,
                     common::Turn& turn) override {
    RowEncoder encoder(options_, table_, columns_, turn);
    common::RowParser rows = table_.take_rows(chunk, turn, from);
    encoder.fill(batch, rows);
    return rows.position();
  }

  std::uint64_t line_of(const common::Chunk& chunk, std::size_t index,
                        std::uint64_t /*records_before*/) override {
    common::OnlyTurn turn;
    common::CellEncoder cells(columns_, turn);
    common::RowParser rows = table_.rows_of(chunk);
    for (std::size_t row = 0; row <= index; ++row) cells.next_row(rows);
    return rows.line();
  }

 private:
  const RowOptions& options_;
  common::TableReader table_;
  common::KeyColumns columns_;
  common::TableFormat* reported_ = nullptr;
};

class RowFormat final : public RecordFormat {
 public:
  explicit RowFormat(RowOptions options)
      : options_(std::move(options)), collation_(options_.locale), noted_(options_.keys.size()) {}

  Order order() const override {
    return {.unique = options_.unique,
            .key_order = options_.locale.collates() ? &collation_ : nullptr};
  }

  std::unique_ptr<SortInput> open(std::unique_ptr<common::Source> source,
                                  common::OutputLink output) override {
    auto input = std::make_unique<RowInput>(std::move(source), options_, output,
                                            layout_ ? &*layout_ : nullptr);
    const common::TableReader& table = input->table();
    if (table.is_blank()) return input;
    // Equal headers may be quoted differently, and a file that is replaced keeps its own.
    if (!first_ || output.is_model()) header_text_ = table.header_text();
    if (!first_) input->report_to(first_.emplace(table.format()));
    if (!layout_) layout_ = table.layout();
    input->columns().match_units(units_);
    match_conventions(input->columns(), table);
    suggest_types(input->columns(), table.doubts());
    table.doubts().report_guesses();
    return input;
  }

  void take_layout_from(std::unique_ptr<common::Source> replaced) override {
    // Its notes and doubts come when it is really read.
    common::TableOptions quiet = options_.table;
    quiet.text.note = [](const std::string&) {};
    quiet.strict = false;
    quiet.log = nullptr;
    const common::TableReader table(std::move(replaced), quiet, common::columns_of(options_.keys),
                                    {}, common::whole_names_of(options_.keys));
    if (!table.is_blank()) layout_ = table.layout();
  }

  std::size_t look_ahead_bytes() const override { return common::kInferenceSampleBytes; }
  const common::TableFormat* table_format() const override { return first_ ? &*first_ : nullptr; }
  std::string header() const override { return header_text_.empty() ? "" : header_text_ + '\n'; }
  char terminator() const override { return '\n'; }

 private:
  /// Tables with one separator must agree on decimal marks and on the order of day and month. One
  /// with another separator was probably saved in another locale, so it says nothing about them.
  void match_conventions(common::KeyColumns& columns, const common::TableReader& table) {
    common::KeyColumns::Conventions& own = conventions_[table.format().separator];
    columns.match_conventions(own);
    for (const auto& [separator, others] : conventions_) {
      for (std::size_t i = 0; i < own.size(); ++i) {
        if (own[i].value == 0 || others[i].value == 0 || own[i].value == others[i].value) continue;
        return table.doubts().add_guess(
            "column " + common::quote(columns[i].column) + " has " + own[i].cell + " in " +
            own[i].file + ", but " + others[i].cell + " in " + others[i].file +
            "; each file is read in its own way, and the output mixes their " +
            (columns[i].is_date() ? "orders of day and month" : "decimal marks"));
      }
    }
  }

  /// Says, once for each column, if it is sorted as text but seems to want a type.
  void suggest_types(const common::KeyColumns& columns, common::Doubts& doubts) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::optional<common::CellType> type =
          noted_[i] ? std::nullopt : columns.likely_type(i);
      if (!type) continue;
      noted_[i] = true;
      const std::string& name = columns[i].column;
      doubts.add_guess("column " + common::quote(name) + " holds " +
                       (*type == common::CellType::kNumber ? "numbers" : "dates") +
                       ", but is sorted as text; " +
                       common::quote(name + ':' + std::string(common::type_name(*type))) +
                       " sorts it by value, and " + common::quote(name + ":text") + " confirms it");
    }
  }

  RowOptions options_;
  Collation collation_;
  std::optional<common::TableFormat> first_;
  std::optional<common::TableLayout> layout_;  ///< Of the output.
  std::string header_text_;
  common::KeyColumns::Units units_;
  std::map<char, common::KeyColumns::Conventions> conventions_;  ///< By separator.
  std::vector<bool> noted_;                                      ///< For each key.
};

}  // namespace

std::unique_ptr<RecordFormat> make_row_format(RowOptions options) {
  return std::make_unique<RowFormat>(std::move(options));
}

}  // namespace extsort::files
