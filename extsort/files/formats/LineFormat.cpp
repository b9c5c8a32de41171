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
        drops_return_(lines.decoded && options.terminator == '\n'),
        chunks_(std::move(lines.source)) {}

  /// Reads the header lines, or as many as there are, and returns them as the output has them.
  std::string read_header() {
    constexpr std::size_t kStepBytes = 4 << 10;
    std::string header;
    for (; header_lines_ < options_.header_lines && !chunks_.peek(1).empty(); ++header_lines_) {
      for (bool has_ended = false; !has_ended;) {
        const std::string_view text = chunks_.peek(kStepBytes);
        const std::string_view part = text.substr(0, text.find(options_.terminator));
        has_ended = part.size() < text.size() || text.empty();
        header += part;
        chunks_.skip(part.size() + (part.size() < text.size() ? 1 : 0));
        if (header.size() > common::kMaxRecordBytes) refuse_length("header");
      }
      if (drops_return_ && header.ends_with('\r')) header.pop_back();
      header += options_.terminator;
    }
    return header;
  }

  bool read(common::Chunk& chunk, const common::ChunkRequest& request) override {
    const auto find_end = [this](std::string_view text, std::size_t from) {
      const std::size_t last = text.substr(from).rfind(options_.terminator);
      return last == std::string_view::npos ? 0 : from + last + 1;
    };
    const common::ChunkReader::Result result = chunks_.read(chunk.text, request, find_end);
    if (result == common::ChunkReader::Result::kRecordTooLong) refuse_length("line");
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
    return header_lines_ + records_before + index + 1;
  }

 private:
  [[noreturn]] void refuse_length(const std::string& what) const {
    throw common::InputError(
        name_, header_lines_ + lines_ + 1,
        "the " + what + " is longer than the limit of " + std::string(common::kMaxRecordText));
  }

  template <typename Add>
  std::size_t add_lines(std::string_view text, std::size_t from, const RecordBatch& batch,
                        Add add) {
    const std::size_t count_before = batch.count();
    const bool drops_return = drops_return_;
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
  bool drops_return_;
  common::ChunkReader chunks_;
  std::size_t header_lines_ = 0;
  std::atomic<std::uint64_t> lines_ = 0;  ///< Below the header.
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
    auto input = std::make_unique<LineInput>(
        common::open_lines(std::move(source), options_.text, options_.terminator, output),
        options_);
    // As among tables, an empty input does not count, and a file that is replaced keeps its own.
    std::string header = input->read_header();
    if (!header.empty() && (header_.empty() || output.is_model())) header_ = std::move(header);
    return input;
  }
  std::unique_ptr<SortInput> open_printed(std::unique_ptr<common::Source> lines) override {
    return std::make_unique<LineInput>(common::PlainLines{std::move(lines)}, options_);
  }
  std::optional<IntegerLines> integer_lines() const override {
    if (options_.keys.empty() || !options_.keys[0].reads_first_number(options_.rules.separator))
      return std::nullopt;
    return IntegerLines{options_.terminator, options_.keys[0].reversed() != order_.descending};
  }
  std::string header() const override { return header_; }
  char terminator() const override { return options_.terminator; }

 private:
  LineOptions options_;
  Collation collation_;
  Order order_;
  std::string header_;
};

}  // namespace

std::unique_ptr<RecordFormat> make_line_format(LineOptions options,
                                               const std::function<std::string()>& draw_salt) {
  return std::make_unique<LineFormat>(std::move(options), draw_salt);
}

}  // namespace extsort::files
