#include "common/table/ReplacedInput.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "common/Error.hpp"
#include "common/compression/Compression.hpp"
#include "common/text/TextDecoder.hpp"
#include "common/text/Utf8.hpp"

namespace common {
namespace {

using namespace std::string_view_literals;

struct BinaryFormat {
  std::string_view kind;
  std::string_view signature;
  std::size_t offset = 0;
};

constexpr std::array kBinaryFormats = {
    BinaryFormat{"a tar archive", "ustar\0"sv, 257},
    BinaryFormat{"a tar archive", "ustar  \0"sv, 257},
    BinaryFormat{"a zip archive or a workbook", "PK\3\4"},
    BinaryFormat{"a 7z archive", "7z\xBC\xAF\x27\x1C"},
    BinaryFormat{"a rar archive", "Rar!\x1A\x07"},
    BinaryFormat{"an ar archive", "!<arch>\n"},
    BinaryFormat{"lz4 data", "\x04\x22\x4D\x18"},
    BinaryFormat{"an Office file", "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"},
    BinaryFormat{"a Parquet file", "PAR1\x15"},
    BinaryFormat{"an SQLite database", "SQLite format 3\0"sv},
    BinaryFormat{"a compressed index", "trioHASH\1\0"sv}};

/// The oldest tar format has no signature, but its header has the sum of its bytes in octal.
bool has_tar_checksum(std::string_view start) {
  constexpr std::size_t kHeaderBytes = 512;
  constexpr std::size_t kSumOffset = 148;
  constexpr std::size_t kSumBytes = 8;  // They count as spaces.
  if (start.size() < kHeaderBytes) return false;
  unsigned long sum = 0;
  for (std::size_t at = 0; at < kHeaderBytes; ++at) {
    sum += at - kSumOffset < kSumBytes ? ' ' : static_cast<unsigned char>(start[at]);
  }
  const std::string digits(start.substr(kSumOffset, kSumBytes));
  return start[kHeaderBytes - 1] == '\0' && std::strtoul(digits.c_str(), nullptr, 8) == sum;
}

/// What the file is, if it holds no lines; or else "".
std::string_view binary_kind_of(std::unique_ptr<Source> file) {
  constexpr std::size_t kStartBytes = 4096;
  const bool is_named_compressed = compression_by_name(file->name()) != Compression::kNone;
  auto contents = std::make_unique<PeekableSource>(std::move(file));
  const Compression compression = compression_by_signature(*contents);
  contents = decompressed(std::move(contents), compression, {}, [](Ending) {});
  if (compression_by_signature(*contents) != Compression::kNone) return "data compressed twice";

  const std::string_view start = contents->peek(kStartBytes);
  for (const auto& [kind, signature, offset] : kBinaryFormats) {
    if (start.substr(std::min(offset, start.size())).starts_with(signature)) return kind;
  }
  if (has_tar_checksum(start)) return "a tar archive";
  const Utf8Prefix valid = valid_utf8_prefix(start);
  const bool is_text = start.find('\0') == std::string_view::npos || valid.length == start.size() ||
                       valid.cut || !wide_encoding_of(start).empty();
  const bool is_damaged = is_named_compressed && compression == Compression::kNone && !is_text;
  return is_damaged ? "damaged compressed data" : "";
}

}  // namespace

ReplacedInput::ReplacedInput(FileSystem& files, const std::string& path)
    : file_(files.open(path, OpenMode::kRead)),
      size_(file_->size()),
      modification_time_(file_->modification_time()) {
  const std::string_view kind = binary_kind_of(files.open(path, OpenMode::kRead));
  if (kind.empty()) return;
  throw InputError(path + " looks like " + std::string(kind) +
                   "; rewriting its lines in place would destroy it");
}

void ReplacedInput::require_unchanged() const {
  if (file_->is_at(file_->name()) && file_->size() == size_ &&
      file_->modification_time() == modification_time_) {
    return;
  }
  throw InputError(file_->name() + " has changed since the command started, so it is not " +
                   "replaced; try again when nothing writes to it, or give -o a new name");
}

}  // namespace common
