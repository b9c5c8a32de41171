// Fuzz targets for what users write.

#include <algorithm>
#include <bit>

#include "common/compression/Decompressor.hpp"
#include "common/table/FormattedOutput.hpp"
#include "common/table/TableReader.hpp"
#include "common/table/parse/Field.hpp"
#include "common/text/LineReader.hpp"
#include "common/text/Utf8.hpp"
#include "extsort/commands/SortCommand.hpp"
#include "linhash/commands/CourseCommand.hpp"
#include "linhash/malh/ChoiceVector.hpp"
#include "tests/fuzz/Target.hpp"
#include "tests/support/MemoryFileSystem.hpp"
#include "tests/support/StringSource.hpp"

namespace fuzz {
namespace {

using test::Words;

/// The values of each row, or the error.
Words rows_of(std::string_view input, std::size_t chunk_bytes, const common::TableOptions& options,
              const Words& keys) {
  Words values;
  try {
    common::TableReader table(test::source_of(std::string(input)), options, keys);
    common::Buffer scratch;
    for (common::Chunk chunk; table.read(chunk, {.bytes = chunk_bytes});) {
      for (common::RowParser rows = table.rows_of(chunk); rows.next();) {
        require(rows.fields().size() == table.format().columns, "all rows are equally wide");
        for (const std::string_view field : rows.fields()) {
          values.emplace_back(common::value_of(field, scratch));
        }
        // Finding a line takes a pass over the chunk, so only a few are compared.
        if (std::has_single_bit(values.size())) values.push_back(std::to_string(rows.line()));
      }
    }
  } catch (const common::Error&) {
    return {"an error"};
  }
  return values;
}

/// The table after its header and rows have gone through an output that keeps its form.
std::string written_back(std::string_view input, const common::TableOptions& options,
                         const Words& keys) {
  test::MemoryFileSystem files;
  const common::Workspace workspace{.files = files};
  common::FormattedOutput output(files.open("out", common::OpenMode::kCreateNew), workspace,
                                 {.inputs = {"text"}, .keep_format = true});
  common::TableReader table(test::source_of(std::string(input)), options, keys, output.link_to(0));
  if (!table.header().empty()) output.write(table.header_text() + '\n');
  for (common::Chunk chunk; table.read(chunk);) {
    for (common::RowParser rows = table.rows_of(chunk); rows.next();)
      output.write(std::string(rows.row()) + '\n');
  }
  output.publish();
  return files.contents().at("out");
}

/// The text, unless it has an error or is long.
std::optional<std::string> gunzipped(std::string_view input, std::size_t step,
                                     std::unique_ptr<common::MemberDecoder> (*make_decoder)()) {
  static std::string text(1 << 20, '\0');
  common::Codec codec = common::codec_of(common::Compression::kGzip);
  codec.make_decoder = make_decoder;
  try {
    common::Decompressor source(test::source_of(std::string(input), step), codec,
                                [](common::Ending) {});
    const std::size_t size = source.read_fully(text);
    if (size < text.size()) return text.substr(0, size);
  } catch (const common::InputError&) {
    // There is no text to compare.
  }
  return std::nullopt;
}

/// What reading `text` back from BGZF gives, and a + if the end marker is missed.
std::string through_bgzf(std::string_view text, bool has_end_marker) {
  const common::Codec& codec = common::codec_of(common::Compression::kBgzf);
  const auto encoder = codec.make_encoder();
  common::Buffer bytes;
  encoder->encode(text, bytes);
  if (has_end_marker) bytes.append(encoder->trailer());
  std::string ending;
  common::Decompressor source(test::source_of(std::string(bytes.view()), 1 + text.size() % 40),
                              codec, [&](common::Ending) { ending = "+"; });
  std::string read(text.size() + 1, '\0');
  read.resize(source.read_fully(read));
  return read + ending;
}

/// Its bytes in order, but for line ends and the zeros of UTF-16.
std::string census_of(std::string bytes) {
  std::erase_if(bytes, [](char c) { return c == 0 || common::is_line_end(c); });
  std::sort(bytes.begin(), bytes.end());
  return bytes;
}

}  // namespace

void text(std::string_view input) {
  const auto lines_in_steps_of = [input](std::size_t step) {
    Words lines;
    try {
      common::LineReader reader(test::source_of(std::string(input), step), {});
      while (const auto line = reader.next_line()) {
        require(common::valid_utf8_prefix(*line).length == line->size(), "a line is UTF-8");
        lines.push_back(std::to_string(reader.line_number()) + std::string(*line));
      }
    } catch (const common::InputError&) {
      lines = {"an error"};
    }
    return lines;
  };
  // ISA-L takes some odd Huffman codes that zlib refuses, but then the checksum has held.
  if (const auto by_zlib = gunzipped(input, 1 << 20, common::make_zlib_decoder);
      by_zlib && !by_zlib->empty()) {
    require(by_zlib == gunzipped(input, 1 + input.size() % 9, common::make_gzip_decoder),
            "ISA-L decompresses what zlib does");
  }
  if (common::make_bgzf_encoder() && !input.empty()) {
    const bool is_whole = input.size() % 2 == 0;
    require(through_bgzf(input, is_whole) == std::string(input) + (is_whole ? "" : "+"),
            "BGZF gives the text back, and shows a cut");
  }
  const Words whole = lines_in_steps_of(input.size() + 1);
  // UTF-16 without a mark is recognised from the first read.
  if (input.find('\0') != std::string_view::npos) return;
  require(whole == lines_in_steps_of(1 + input.size() % 5), "the size of reads does not matter");
}

void table(std::string_view input) {
  // The reader's first look takes in 16 KiB, so only what follows those is cut into chunks.
  std::string text(input);
  if (input.size() % 11 == 0) text.insert(0, "a,b\nx," + std::string(16'370, 'x') + '\n');
  const common::TableOptions options{.ragged = input.size() % 2 == 0};
  const Words keys = {input.size() % 3 == 0 ? "1" : "a"};
  require(
      rows_of(text, 1 << 20, options, keys) == rows_of(text, 1 + input.size() % 7, options, keys),
      "the size of chunks does not matter");
}

/// The bits of the first two bytes choose the options; the rest is the table.
void dialect(std::string_view input) {
  if (input.size() < 2) return;
  const auto bit = [bits = input.substr(0, 2)](std::size_t i) {
    return (bits[i / 8] >> i % 8 & 1) != 0;
  };
  input.remove_prefix(2);
  common::TableOptions options{.no_header = bit(0), .ragged = bit(1), .keep_empty_rows = bit(2)};
  if (bit(3)) options.quote = bit(4) ? std::optional('\'') : std::nullopt;
  if (bit(5)) options.escape = '\\';
  if (bit(6)) options.comment = bit(7) ? "#" : "//";
  if (bit(8) && bit(9)) {
    options.separator = ' ';
    options.spacing = common::Dialect::Spacing::kAligned;
  }
  options.header_rows = bit(10) ? 3 : 1;
  options.footer_rows = bit(11) ? 2 : 0;
  const Words keys = {bit(12) ? "1" : "a"};

  const Words rows = rows_of(input, 1 << 20, options, keys);
  require(rows == rows_of(input, 1 + input.size() % 7, options, keys),
          "the size of chunks does not matter");
  common::PeekableSource start(test::source_of(std::string(input)));
  if (rows == Words{"an error"} || compression_by_signature(start) != common::Compression::kNone)
    return;
  require(census_of(written_back(input, options, keys)) == census_of(std::string(input)),
          "writing a table back loses nothing");
}

/// The first line holds options; the rest is the input.
void sort_keys(std::string_view input) {
  const std::string first_line(input.substr(0, input.find('\n')));
  input.remove_prefix(std::min(input.size(), first_line.size() + 1));
  const Words options = test::words_of(first_line);
  const auto is_out_of_scope = [](const std::string& option) {
    const bool is_table = option.starts_with("--by=") || option == "--decimal-comma";
    return !is_table && (option.size() < 2 || option[0] != '-' ||
                         option.find_first_of("-cCmoST", 1) != std::string::npos);
  };
  if (std::any_of(options.begin(), options.end(), is_out_of_scope)) return;

  test::MemoryFileSystem files;
  const auto sort = [&](const Words& mode, std::string_view text) {
    return files.run(extsort::files::kSortCommand, test::operator+(mode, options), text);
  };
  const test::Outcome sorted = sort({"-S64K", "--parallel=1"}, input);
  // A sorted table may show another separator or decimal mark first.
  if (sorted.status != 0 || test::contains(first_line, "--by")) return;
  require(sort({"-c"}, sorted.out).status == 0, "what is sorted passes -c");
}

void choice_vector(std::string_view input) {
  const auto attributes = static_cast<std::uint32_t>(1 + input.size() % 32);
  try {
    for (const auto entry : linhash::malh::ChoiceVector::parse(input, attributes).entries) {
      require(entry.attribute < attributes && entry.bit < 32, "each entry is in range");
    }
  } catch (const common::UsageError& error) {
    require(!test::contains(error.what(), "\n"), "an error is one line");
  }
}

/// The first byte chooses the options; the rest is the file of `--start`.
void picture(std::string_view input) {
  if (input.empty()) return;
  const Words choices = {"", "--binary-keys --bits high", "--string-keys --bucket-size 1",
                         "--hash-bits 2 --split every:2"};
  const std::string& options = choices[static_cast<unsigned char>(input[0]) % choices.size()];
  const auto start_from = [&options](std::string_view text, std::string_view steps) {
    const common::Command course{"", "",
                                 [](const common::Context& context, common::Arguments words) {
                                   return linhash::run_course(context, words, {});
                                 }};
    test::MemoryFileSystem files;
    files.open("p", common::OpenMode::kCreateNew)->write(text);
    return files.run(course, test::words_of(options + " --start p --explain --stats"), steps);
  };
  const test::Outcome first = start_from(input.substr(1), "print");
  if (first.status != 0) return require(first.out.empty(), "nothing runs after a refusal");
  const std::string_view steps = "0 1 10 11 100 delete 1 delete 10 delete 11 print";
  const test::Outcome later = start_from(input.substr(1), steps);
  // `print` leaves out the hashes of NAME=BITS, and other encodings may hide an equals sign.
  const bool is_ascii =
      std::all_of(input.begin() + 1, input.end(), [](char c) { return c > 0 && c < 127; });
  if (!is_ascii || test::contains(input, "=")) return;
  require(start_from(first.out, steps).out == later.out, "what is printed is the same index");
}

}  // namespace fuzz
