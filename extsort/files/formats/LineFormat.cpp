#include "extsort/files/formats/LineFormat.hpp"

#include <atomic>
#include <utility>

#include "common/text/ByteScanner.hpp"
#include "common/text/Gunzip.hpp"

namespace extsort::files {
namespace {

class LineInput final : public Input {
 public:
  LineInput(std::unique_ptr<common::Source> source, const LineOptions& options)
      : options_(options),
        name_(source->name()),
        decodes_(!options.text.encoding.empty()),
        chunks_(decodes_ ? std::make_unique<common::TextDecoder>(std::move(source), options.text)
                         : std::move(source)) {
    if (!decodes_) warn_if_not_plain(chunks_.peek(128));
  }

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
    const std::string_view text = chunk.text.view();
    const std::span<const LineKey> keys = options_.keys;
    const std::size_t count_before = batch.count();
    common::ByteScanner ends(text, from, options_.terminator);
    common::ByteScanner::Cursor cursor;
    common::Buffer scratch;
    while (from < text.size() && !batch.full()) {
      std::string_view line(text.data() + from, ends.next(cursor) - from);
      from += line.size() + 1;
      if (decodes_ && options_.terminator == '\n' && line.ends_with('\r')) line.remove_suffix(1);
      batch.add(line, [&](common::Buffer& bytes) {
        for (const LineKey& key : keys) key.append(bytes, line, options_.separator, scratch);
      });
    }
    count_lines(batch.count() - count_before);
    return std::min(from, text.size());
  }

  void count_lines(std::uint64_t count) override { lines_ += count; }

  std::uint64_t line_of(const common::Chunk& /*chunk*/, std::size_t index,
                        std::uint64_t records_before) const override {
    return records_before + index + 1;
  }

 private:
  void warn_if_not_plain(std::string_view start) const {
    // Under -z, zeros in every other byte are only short lines.
    const std::string encoding(
        common::wide_encoding_of(options_.terminator == '\n' ? start : start.substr(0, 2)));
    if (!encoding.empty()) {
      options_.text.note(name_ + " looks like " + encoding +
                         ", but is sorted as bytes; --encoding " + encoding + " reads it as text");
    } else if (start.starts_with(common::kGzipSignature)) {
      options_.text.note(name_ +
                         " looks like gzip, but is sorted as bytes; pipe it through gzip -dc, or "
                         "give --encoding UTF-8");
    }
  }

  const LineOptions& options_;
  std::string name_;
  bool decodes_;
  common::ChunkReader chunks_;
  std::atomic<std::uint64_t> lines_ = 0;
};

class LineFormat final : public Format {
 public:
  explicit LineFormat(LineOptions options) : options_(std::move(options)) {
    std::vector<LineKey>& keys = options_.keys;
    if (keys.empty() && options_.global.changes_order()) keys.emplace_back();
    for (LineKey& key : keys) key.complete(options_.global);

    // GNU's last resort compares whole lines, reversed by a global -r. Order can only reverse
    // key and text together, so then each key is turned round beforehand.
    order_.text_breaks_ties = keys.empty() || !(options_.stable || options_.unique);
    order_.descending = options_.global.reversed();
    order_.unique = options_.unique;
    if (order_.descending) {
      for (LineKey& key : keys) key.turn_round();
    }
  }

  Order order() const override { return order_; }
  std::unique_ptr<Input> open(std::unique_ptr<common::Source> source) override {
    return std::make_unique<LineInput>(std::move(source), options_);
  }
  std::optional<IntegerLines> integer_lines() const override {
    if (options_.keys.empty() || !options_.keys[0].reads_first_number(options_.separator))
      return std::nullopt;
    return IntegerLines{options_.terminator, options_.keys[0].reversed() != order_.descending};
  }
  std::string header() const override { return ""; }
  char terminator() const override { return options_.terminator; }

 private:
  LineOptions options_;
  Order order_;
};

}  // namespace

std::unique_ptr<Format> make_line_format(LineOptions options) {
  return std::make_unique<LineFormat>(std::move(options));
}

}  // namespace extsort::files
