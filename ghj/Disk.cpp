#include "ghj/Disk.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "common/Error.hpp"
#include "common/io/FileSystem.hpp"
#include "common/text/LineReader.hpp"

namespace ghj {
namespace {

constexpr std::string_view kBlanks = " \t";

// The real memory that a record or page takes.
std::uint64_t footprint(const Record& record) {
  return sizeof record + record.key().size() + record.data().size();
}

std::uint64_t footprint(const Page& page) {
  std::uint64_t bytes = sizeof page;
  for (const Record& record : page) bytes += footprint(record);
  return bytes;
}

Record make_record(std::string_view key, std::string_view data, const Config& config,
                   const common::LineReader& lines) {
  try {
    return {std::string(key), std::string(data), config.mem_size_in_page, config.hash};
  } catch (const common::InputError& error) {
    throw lines.error(std::string(error.what()) +
                      "; --hash mod takes 32-bit keys written plainly, such as 7 or -12");
  }
}

}  // namespace

PageRange Disk::read_data(const char* file_name) {
  common::LineReader lines(common::posix_file_system().open_input(file_name), {});
  return read_data(lines);
}

PageRange Disk::read_data(common::LineReader& lines) {
  const auto begin = static_cast<uint>(pages_.size());
  Page page(config_.records_per_page);
  std::uint64_t page_bytes = 0;
  while (auto line = lines.next_line()) {
    line->remove_prefix(std::min(line->find_first_not_of(kBlanks), line->size()));
    if (line->empty()) continue;
    const std::string_view key = line->substr(0, line->find_first_of(kBlanks));
    const std::string_view data = line->substr(std::min(key.size() + 1, line->size()));
    const Record record = make_record(key, data, config_, lines);
    if (page.full()) {
      diskWrite(page);
      page.reset();
      page_bytes = 0;
    }
    page_bytes += footprint(record);
    check_room_for(page_bytes);
    page.loadRecord(record);
  }
  return {begin, diskWrite(page) + 1};
}

Page* Disk::diskRead(uint page_id) const {
  if (page_id >= pages_.size() || !pages_[page_id]) {
    throw std::out_of_range("there is no disk page " + std::to_string(page_id));
  }
  return pages_[page_id].get();
}

uint Disk::diskWrite(const Page& page) {
  if (pages_.size() >= config_.disk_size_in_page) {
    throw common::Error("can not write to the disk due to out of disk space.");
  }
  const std::uint64_t bytes = footprint(page);
  check_room_for(bytes);
  used_bytes_ += bytes;
  pages_.push_back(std::make_unique<Page>(page));
  return static_cast<uint>(pages_.size() - 1);
}

void Disk::check_room_for(std::uint64_t bytes) const {
  if (used_bytes_ + bytes > config_.disk_limit_bytes) {
    throw common::InputError("the relations, partitions and result exceed the emulated disk's " +
                             std::to_string(config_.disk_limit_bytes >> 20) +
                             " MiB of memory; GHJ join takes tables of any size");
  }
}

void Disk::discard(uint page_id) {
  used_bytes_ -= footprint(*diskRead(page_id));
  pages_[page_id].reset();
}

void Disk::print(std::ostream& out) const {
  for (uint page_id = 0; page_id < pages_.size(); ++page_id) {
    if (!pages_[page_id]) continue;
    out << "Disk page id: " << page_id << '\n';
    print(page_id, out);
  }
}

}  // namespace ghj
