#include "extsort/files/formats/LineFormat.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "common/bytes/ByteScanner.hpp"
#include "common/table/PlainLines.hpp"

namespace extsort::files {
namespace {

class LineInput final : public SortInput {
 public:
  LineInput(common::PlainLines lines, const LineOptions& options)
      : options_(options),
        name_(lines.source->name()),
        decodes_(lines.decoded),
        chunks_(std::move(lines.source)) {}

  bool read(common::Chunk& chunk, const common::ChunkRequest& request) override {
    const auto find_end = [this](std::string_view text, std::size_t from) {
      const std::size_t last = text.substr(from).rfind(options_.terminator);
      return last == std::string_view::npos ? 0 : from + last + 1;
    };
    const common::ChunkReader::Result result = chunks_.read(chunk.text, request, find_end);
    if (result == common::ChunkReader::Result::kRecordTooLong) {
      throw common::InputError(
          name_, lines_ + 1,
          "the line is longer than the limit of " + std::string(common::kMaxRecordText));
    }
    return result == common::ChunkReader::Result::kChunk;
  }

  std::size_t encode(const common::Chunk& chunk, std::size_t from, RecordBatch& batch,
                     common::Turn& /*turn*/) override {
    const std::span<const LineKey> keys = options_.keys;
    if (keys.empty()) {
      return add_lines(chunk.text.view(), from, batch,
                       [&](std::string_view line) { batch.add(line); });
    }
    KeyScratch scratch{.collated = CollatedKeyWriter(options_.rules.locale)};
    const bool collates = std::ranges::any_of(keys, &LineKey::is_collated);
    return add_lines(chunk.text.view(), from, batch, [&](std::string_view line) {
      batch.add(line, [&](common::Buffer& bytes) {
        const std::size_t start = bytes.size();
        Fields fields(line, options_.rules.separator);
        for (const LineKey& key : keys) key.append(bytes, fields, options_.rules, scratch);
        if (collates) scratch.collated.finish(bytes, start);
      });
    });
  }

  void count_lines(std::uint64_t count) override { lines_ += count; }

  std::uint64_t line_of(const common::Chunk& /*chunk*/, std::size_t index,
                        std::uint64_t records_before) override {
    return records_before + index + 1;
  }

 private:
  template <typename Add>
  std::size_t add_lines(std::string_view text, std::size_t from, const RecordBatch& batch,
                        Add add) {
    const std::size_t count_before = batch.count();
    const bool drops_return = decodes_ && options_.terminator == '\n';
    common::ByteScanner ends(text, from, options_.terminator);
    for (common::ByteScanner::Cursor cursor; from < text.size() && !batch.full();) {
      std::string_view line(text.data() + from, ends.next(cursor) - from);
      from += line.size() + 1;
      if (drops_return && line.ends_with('\r')) line.remove_suffix(1);
      add(line);
    }
    count_lines(batch.count() - count_before);
    return std::min(from, text.size());
  }

  const LineOptions& options_;
  std::string name_;
  bool decodes_;
  common::ChunkReader chunks_;
  std::atomic<std::uint64_t> lines_ = 0;
};

class LineFormat final : public RecordFormat {
 public:
  LineFormat(LineOptions options, const std::function<std::string()>& draw_salt)
      : options_(std::move(options)), collation_(options_.rules.locale) {
    std::vector<LineKey>& keys = options_.keys;
    if (keys.empty() && options_.global.changes_order()) keys.emplace_back();
    const Locale& locale = options_.rules.locale;
    for (LineKey& key : keys) key.complete(options_.global, locale);
    if (std::ranges::any_of(keys, &LineKey::is_random)) options_.rules.salt = draw_salt();

    // GNU's last resort compares whole lines, reversed by a global -r.
    const bool has_last_resort = keys.empty() || !(options_.stable || options_.unique);
    order_.unique = options_.unique;
    if (locale.collates()) {
      if (has_last_resort) {
        keys.emplace_back().complete(LineKey(), locale);
        if (options_.global.reversed()) keys.back().turn_round();
      }
      if (std::ranges::any_of(keys, &LineKey::is_collated)) order_.key_order = &collation_;
      return;
    }
    // Order can only reverse key and text together, so then each key is turned round beforehand.
    order_.text_breaks_ties = has_last_resort;
    order_.descending = options_.global.reversed();
    if (order_.descending) {
      for (LineKey& key : keys) key.turn_round();
    }
  }

  Order order() const override { return order_; }
  std::unique_ptr<SortInput> open(std::unique_ptr<common::Source> source,
                                  common::OutputLink output) override {
    return std::make_unique<LineInput>(
        common::open_lines(std::move(source), options_.text, options_.terminator, output),
        options_);
  }
  std::unique_ptr<SortInput> open_printed(std::unique_ptr<common::Source> lines) override {
    return std::make_unique<LineInput>(common::PlainLines{std::move(lines)}, options_);
  }
  std::optional<IntegerLines> integer_lines() const override {
    if (options_.keys.empty() || !options_.keys[0].reads_first_number(options_.rules.separator))
      return std::nullopt;
    return IntegerLines{options_.terminator, options_.keys[0].reversed() != order_.descending};
  }
  std::string header() const override { return ""; }
  char terminator() const override { return options_.terminator; }

 private:
  LineOptions options_;
  Collation collation_;
  Order order_;
};

}  // namespace

std::unique_ptr<RecordFormat> make_line_format(LineOptions options,
                                               const std::function<std::string()>& draw_salt) {
  return std::make_unique<LineFormat>(std::move(options), draw_salt);
}

}  // namespace extsort::files
