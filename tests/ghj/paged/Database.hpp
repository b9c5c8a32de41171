#pragma once

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <vector>

#include "common/io/PosixFile.hpp"
#include "common/system/Region.hpp"
#include "ghj/paged/Layout.hpp"

namespace test {

using Table = std::vector<ghj::paged::Tuple>;

/// A page file in memory, outside the heap. It throws at a write into the tables, and at a read of
/// a page that holds neither a table nor what was written since `forget_writes`.
class Database final : public common::PosixFile {
 public:
  static constexpr std::size_t kPageBytes = ghj::paged::kPageBytes;

  Database() : PosixFile(-1, "database") {}

  void load(const Table& r, const Table& s) {
    layout_ = {ghj::paged::pages_for(r.size()), ghj::paged::pages_for(s.size())};
    std::copy(s.begin(), s.end(), std::copy(r.begin(), r.end(), tuples(0)));
    forget_writes();
  }

  void forget_writes() {
    std::fill(written_.begin(), written_.end(), false);
    std::fill_n(written_.begin(), layout_.tables().pages, true);
  }

  ghj::paged::Layout layout() const { return layout_; }
  bool has_page(int page) const { return written_[static_cast<std::size_t>(page)]; }
  ghj::paged::Tuple* tuples(int page) const {
    return reinterpret_cast<ghj::paged::Tuple*>(bytes_.data() + ghj::paged::bytes_in(page));
  }

  std::size_t read_at(std::uint64_t offset, std::span<char> buffer) override {
    for (std::size_t done = 0; done < buffer.size(); done += kPageBytes) {
      if (!written_.at((offset + done) / kPageBytes)) throw std::logic_error("read a stale page");
    }
    std::memcpy(buffer.data(), bytes_.data() + offset, buffer.size());
    return buffer.size();
  }

  void write_at(std::uint64_t offset, std::string_view bytes) override {
    if (offset < ghj::paged::bytes_in(layout_.tables().pages)) {
      throw std::logic_error("wrote into a table");
    }
    for (std::size_t done = 0; done < bytes.size(); done += kPageBytes) {
      written_.at((offset + done) / kPageBytes) = true;
    }
    std::copy(bytes.begin(), bytes.end(), bytes_.data() + offset);
  }

 private:
  static constexpr std::size_t kMaxPages = 1 << 15;

  ghj::paged::Layout layout_;
  common::Region bytes_{kMaxPages * kPageBytes};
  std::vector<bool> written_ = std::vector<bool>(kMaxPages);
};

}  // namespace test
