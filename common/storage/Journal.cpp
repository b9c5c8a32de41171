#include "common/storage/Journal.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "common/Error.hpp"
#include "common/bytes/Bytes.hpp"
#include "common/keys/MurmurHash.hpp"
#include "common/keys/Random.hpp"

namespace common {
namespace {

constexpr std::string_view kMagic = "trioJNL2";
constexpr std::string_view kMagicOfVersion1 = "trioJNL1";

/// Follows the magic. It is written after each sync, so it may lag, but it never overstates.
struct DurableMark {
  std::uint64_t bytes = 0;
  std::uint64_t check = 0;  ///< mix_bits(bytes)
};
constexpr std::size_t kFirstRecord = kMagic.size() + sizeof(DurableMark);

struct JournalRecordHeader {
  std::uint64_t checksum;
  std::uint64_t offset;
  std::uint32_t size;
  JournalRecord::Kind kind;
  std::uint16_t file;
};
static_assert(sizeof(JournalRecordHeader) == 24);

std::uint64_t checksum_of(std::string_view record, std::uint64_t last_checksum) {
  return murmur_hash(record.substr(sizeof(JournalRecordHeader::checksum))) ^
         mix_bits(last_checksum);
}

}  // namespace

bool JournalRecord::is_in(File& target) const {
  std::string found(bytes.size(), '\0');
  return target.read_at(offset, found) == found.size() && found == bytes;
}

JournalWriter::JournalWriter(std::unique_ptr<File> file) : file_(std::move(file)), buffer_(kMagic) {
  buffer_.resize(kFirstRecord);
  // Whatever a power cut takes from now on, the magic shows that this file is a journal.
  write_buffer();
  file_->sync();
  durable_bytes_ = written_bytes_;
}

void JournalWriter::append(const JournalRecord& record) {
  if (buffer_.size() >= JournalRecord::kMaxBytes) write_buffer();
  const std::size_t start = buffer_.size();
  buffer_.append(sizeof(JournalRecordHeader), '\0').append(record.bytes);
  const auto size = static_cast<std::uint32_t>(record.bytes.size());
  store(&buffer_[start], JournalRecordHeader{0, record.offset, size, record.kind, record.file});
  last_checksum_ = checksum_of(std::string_view(buffer_).substr(start), last_checksum_);
  store(&buffer_[start], last_checksum_);
}

void JournalWriter::sync() {
  if (written_bytes_ + buffer_.size() == durable_bytes_) return;
  write_buffer();
  file_->sync();
  durable_bytes_ = written_bytes_;
  std::array<char, sizeof(DurableMark)> mark{};
  store(mark.data(), DurableMark{durable_bytes_, mix_bits(durable_bytes_)});
  file_->write_at(kMagic.size(), {mark.data(), mark.size()});
}

void JournalWriter::append_last(const JournalRecord& record) {
  try {
    append(record);
    write_buffer();
    file_->sync();
  } catch (const IoError&) {
    file_->truncate(durable_bytes_);
    file_->sync();
    throw;
  }
}

void JournalWriter::write_buffer() {
  file_->write_at(written_bytes_, buffer_);
  written_bytes_ += buffer_.size();
  buffer_.clear();
}

JournalReader::JournalReader(File& file) : file_(file), offset_(kFirstRecord) {
  std::array<char, kFirstRecord> start{};
  file_.read_at(0, start);
  const auto written_or_not = [](char wanted, char found) { return found == wanted || found == 0; };
  is_version_1_ = std::equal(kMagicOfVersion1.begin(), kMagicOfVersion1.end(), start.begin());
  if (!is_version_1_ && !std::equal(kMagic.begin(), kMagic.end(), start.begin(), written_or_not)) {
    throw CorruptionError(file_.name() + " is not a journal of this version; move it away");
  }
  const bool has_content = file_.size() > kFirstRecord || start != decltype(start){};
  may_be_another_file_ =
      has_content && !is_version_1_ && !std::equal(kMagic.begin(), kMagic.end(), start.begin());
  const auto mark = load<DurableMark>(start.data() + kMagic.size());
  if (mark.check == mix_bits(mark.bytes)) durable_bytes_ = mark.bytes;
}

std::optional<JournalRecord> JournalReader::next() {
  const auto read = [this](std::size_t size) {
    buffer_.resize(size);
    return file_.read_at(offset_, buffer_) == size;
  };
  if (read(sizeof(JournalRecordHeader))) {
    const auto header = load<JournalRecordHeader>(buffer_.data());
    if (header.size <= JournalRecord::kMaxBytes && read(sizeof header + header.size) &&
        header.checksum == checksum_of(buffer_, last_checksum_)) {
      last_checksum_ = header.checksum;
      offset_ += buffer_.size();
      return JournalRecord{header.kind, header.file, header.offset,
                           std::string_view(buffer_).substr(sizeof header)};
    }
  }
  if (offset_ < durable_bytes_) {
    throw CorruptionError(file_.name() + " is damaged, so an interrupted change cannot be undone");
  }
  return std::nullopt;
}

}  // namespace common
