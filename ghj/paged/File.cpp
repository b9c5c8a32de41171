#include "ghj/paged/File.hpp"

#include <string>

#include "common/Error.hpp"
#include "common/io/FileSystem.hpp"

namespace ghj::paged {
namespace {

constexpr std::uint64_t kPagesBetweenReports = 1024;

std::uint64_t offset_of(int page) { return static_cast<std::uint64_t>(page) * kPageBytes; }

}  // namespace

File::File(const std::string& name)
    : opened_(common::posix_file_system().open(name, common::OpenMode::kOpenOrCreate)),
      bytes_(*opened_) {}

void File::read(void* dst, int pageIndex, int numPages) {
  const std::span<char> pages(static_cast<char*>(dst), bytes_in(numPages));
  if (bytes_.read_at(offset_of(pageIndex), pages) < pages.size()) {
    throw common::IoError("cannot read " + bytes_.name() + ": it ends before the end of page " +
                          std::to_string(pageIndex + numPages - 1));
  }
  count(reads_, numPages);
}

void File::write(const void* src, int pageIndex, int numPages) {
  bytes_.write_at(offset_of(pageIndex), {static_cast<const char*>(src), bytes_in(numPages)});
  count(writes_, numPages);
}

void File::count(std::uint64_t& counter, int pages) {
  counter += static_cast<std::uint64_t>(pages);
  if (watcher_ && reads_ + writes_ >= next_report_) {
    watcher_(reads_ + writes_);
    next_report_ = reads_ + writes_ + kPagesBetweenReports;
  }
}

}  // namespace ghj::paged
