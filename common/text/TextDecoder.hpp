#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "common/NoteSink.hpp"
#include "common/io/PeekableSource.hpp"
#include "common/text/Converter.hpp"
#include "common/text/LineCounter.hpp"
#include "common/text/RoundTrip.hpp"
#include "common/text/TextForm.hpp"

namespace common {

/// The longest line, token or record that any reader takes.
inline constexpr std::size_t kMaxRecordBytes = std::size_t{64} << 20;
inline constexpr std::string_view kMaxRecordText = "64 MiB";

struct TextOptions {
  std::string encoding;  ///< An iconv name; empty to detect it.
  NoteSink note = [](const std::string&) {};
  /// A compressed regular file may have a thread to decompress it.
  bool decompresses_ahead = false;
  /// The text will be written over its source. So it is an error if it would not come back as the
  /// same bytes.
  bool is_replaced = false;
};

/// "UTF-16LE" or the like if `start`, the first bytes of a file, shows such an encoding; else "".
std::string_view wide_encoding_of(std::string_view start);

/// `decompress`, with read-ahead if the options allow it, and with a note on a bad ending.
std::unique_ptr<PeekableSource> decompressed(std::unique_ptr<PeekableSource> source,
                                             Compression compression, const TextOptions& options,
                                             const EndingSink& on_ending);

/// Turns text as people save it into valid UTF-8 without a byte-order mark. Line ends stay.
///
/// Compression and byte-order marks are recognised, and override the option. Other text is UTF-8
/// until an invalid byte shows otherwise. If all before it was ASCII, the rest is Windows-1252,
/// with a note, for as long as it looks like Western text. In any other case `read` throws an
/// InputError that names the line, once the valid text has been read.
class TextDecoder final : public Source {
 public:
  /// Reads nothing yet. Throws UsageError for an unknown encoding.
  TextDecoder(
      std::unique_ptr<Source> source, TextOptions options,
      FormSink on_form = [](const TextForm&) {});

  const std::string& name() const override { return name_; }
  std::size_t read(std::span<char> buffer) override;

  /// The line of the next byte that `read` will give.
  std::uint64_t line() const { return lines_.line(); }

 private:
  void detect_encoding();
  void convert_from(std::string_view encoding);
  void report_basis(TextForm::Basis basis);
  std::size_t read_characters(std::span<char> buffer);
  std::size_t read_utf8(std::span<char> buffer);
  std::size_t read_converted(std::span<char> buffer);
  void check_round_trip(std::string_view used, std::string_view made);
  [[noreturn]] void refuse_text(const std::string& cause) const;

  std::string name_;
  std::unique_ptr<PeekableSource> source_;
  TextOptions options_;
  FormSink on_form_;
  TextForm form_;
  bool started_ = false;
  std::unique_ptr<Converter> converter_;  ///< Null for UTF-8.
  std::unique_ptr<RoundTrip> round_trip_;
  std::string raw_;       ///< Read, but not yet converted.
  std::string leftover_;  ///< Decoded, but too much for the caller's buffer.
  LineCounter lines_;
};

}  // namespace common
