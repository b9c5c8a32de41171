#include "linhash/index/Salvage.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "common/Error.hpp"
#include "linhash/index/format/KeyHash.hpp"
#include "linhash/index/format/LongValues.hpp"
#include "linhash/index/schemes/MakeScheme.hpp"

// A scan follows links, so one bad page hides all that lie behind it. Salvage reads the pages in
// file order instead. That is enough to find each entry once: a page names its own kind, its
// checksum covers its place in the file, and removed entries and freed pages are wiped.
//
// A checksum cannot expose an old version of a page, such as a lost write leaves. So the links
// still count wherever they can be followed: a page is left out if its bucket's chain is whole
// without it, or if it has keys of several buckets.

namespace linhash::index {
namespace {

using std::to_string;

constexpr PageId kMaxPages = std::numeric_limits<PageId>::max();

/// Runs `read`, and returns false if it meets damage or a bad sector.
template <typename Read>
bool can_read(Read read) {
  try {
    read();
    return true;
  } catch (const DamageError&) {
    return false;
  } catch (const common::IoError& error) {
    if (error.error_number() != EIO) throw;
    return false;
  }
}

class Salvager {
 public:
  Salvager(const common::StoreWorkspace& workspace, const std::string& path)
      : workspace_(workspace),
        path_(path),
        file_(workspace, path, [this](common::Pager& pager) { return usable_header(pager); }),
        directory_(file_),
        scheme_(make_scheme(file_, directory_)),
        is_linked_(file_.header().pages) {}

  bool run(const Index::EntryVisitor& visit) {
    const PageId pages = file_.header().pages;
    PageId next_unreported = 1;
    for (PageId id = 1; id < pages; ++id) {
      workspace_.progress("pages read", id, pages);
      std::optional<PinnedPage> page;
      if (!can_read([&] { page.emplace(file_.pool().fetch({id})); })) continue;
      report_pages(std::exchange(next_unreported, id + 1), id, "damaged");
      if (page && page->header().kind == PageKind::kBucket) {
        visit_entries(BucketPage(std::move(*page), file_.page_bytes()), visit);
      }
    }
    report_pages(next_unreported, pages, "damaged");
    if (stored_header_) report_pages(pages, stored_header_->pages, "cut off");
    return report_total();
  }

 private:
  /// The stored header, or else one with just the page size. It counts only pages that are there.
  Header usable_header(common::Pager& pager) {
    Header header;
    try {
      stored_header_ = header = Header::read_page(pager);
    } catch (const DamageError&) {
      header = Header::empty(
          {.page_bytes = find_page_bytes(pager, 1, kMaxPages).value_or(kMaxPageBytes)});
    } catch (const common::CorruptionError&) {
      // What makes it look like another file is damage only if page 0 fails where others pass.
      if (find_page_bytes(pager, 0, 1)) throw;
      const auto page_bytes = find_page_bytes(pager, 1, kMaxPages);
      if (!page_bytes) throw;
      header = Header::empty({.page_bytes = *page_bytes});
    }
    header.pages = static_cast<PageId>(
        std::clamp<std::uint64_t>(pager.old_size(0) / header.settings.page_bytes, 1,
                                  stored_header_ ? header.pages : kMaxPages));
    return header;
  }

  void visit_entries(const BucketPage& page, const Index::EntryVisitor& visit) {
    if (page.size() == 0) return;
    if (!is_in_use(page)) return report_pages(page.id(), page.id() + 1, "in no bucket");
    for (std::size_t i = 0; i < page.size(); ++i) {
      const Cell cell = page.cell(i);
      if (cell.is_long && !can_read([&] { read_long_value(file_, cell.long_value(), value_); })) {
        report("a value of the key " + common::quote(cell.key) + " is lost");
        continue;
      }
      visit(cell.key, cell.is_long ? value_ : cell.stored);
      salvaged_ += {1, cell.bytes()};
    }
  }

  /// True unless the header, the directory and the chain show otherwise.
  bool is_in_use(const BucketPage& page) {
    if (!stored_header_ || is_linked_[page.id()]) return true;
    Slot slot;
    std::uint64_t home = 0;
    const auto find_bucket = [&] {
      const std::uint64_t position = position_of(page.cell(0));
      slot = directory_.get(position);
      home = scheme_->home_of(position, slot);
    };
    if (!can_read(find_bucket)) return true;
    if (!belongs(page, home, slot)) return false;
    if (!broken_chains_.contains(home) && can_read([&] { mark_chain(home, slot); })) {
      return is_linked_[page.id()];
    }
    broken_chains_.insert(home);
    return true;
  }

  void mark_chain(std::uint64_t home, Slot slot) {
    Chain(file_, slot.page).for_each_page([&](const BucketPage& page) {
      if (!belongs(page, home, slot)) file_.fail(page.id(), "is of another bucket");
      is_linked_[page.id()] = true;
      return true;
    });
  }

  bool belongs(const BucketPage& page, std::uint64_t home, Slot slot) const {
    for (std::size_t i = 0; i < page.size(); ++i) {
      if (scheme_->home_of(position_of(page.cell(i)), slot) != home) return false;
    }
    return true;
  }

  std::uint64_t position_of(const Cell& cell) const {
    return scheme_->position_of(hash_of(cell.key, file_.settings().hash));
  }

  void report(const std::string& what) {
    has_reported_ = true;
    workspace_.note(path_ + ": " + what);
  }

  void report_pages(PageId first, PageId end, const std::string& state) {
    if (first >= end) return;
    report(end - first == 1
               ? "page " + to_string(first) + " is " + state
               : "pages " + to_string(first) + " to " + to_string(end - 1) + " are " + state);
  }

  /// Returns whether nothing is lost.
  bool report_total() {
    const std::string found = to_string(salvaged_.entries);
    if (!stored_header_) {
      report("the header is damaged, so entries may be missing beyond the " + found + " salvaged");
      return false;
    }
    const Volume expected = stored_header_->volume;
    const std::string of_all = " of " + to_string(expected.entries) + " entries";
    if (salvaged_ == expected) {
      if (has_reported_) report("salvaged " + found + of_all + "; none is lost");
    } else if (has_reported_ && salvaged_.entries < expected.entries) {
      report("salvaged " + found + of_all + "; lost " +
             to_string(expected.entries - salvaged_.entries));
    } else {
      report("found " + found + of_all +
             ", which do not match the header's counts; some page is out of date, so entries may "
             "be missing or old");
    }
    return salvaged_ == expected;
  }

  const common::StoreWorkspace& workspace_;
  const std::string& path_;
  std::optional<Header> stored_header_;  ///< Nothing if it is damaged. Set while `file_` opens.
  IndexFile file_;
  Directory directory_;
  std::unique_ptr<Scheme> scheme_;
  std::vector<bool> is_linked_;            ///< By page: a chain has led to it.
  std::set<std::uint64_t> broken_chains_;  ///< Their buckets' positions.
  std::string value_;
  Volume salvaged_;
  bool has_reported_ = false;
};

}  // namespace

bool salvage(const common::StoreWorkspace& workspace, const std::string& path,
             const Index::EntryVisitor& visit) {
  return Salvager(workspace, path).run(visit);
}

}  // namespace linhash::index
