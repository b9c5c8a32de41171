#include "linhash/index/Inspector.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "linhash/index/format/EntryText.hpp"
#include "linhash/index/format/KeyHash.hpp"

namespace linhash::index {
namespace {

/// Positions are in binary where they are the low bits of the hash, and else in decimal.
std::string label_of(std::uint64_t position, std::uint64_t positions, const Settings& settings) {
  std::string label;
  if (settings.scheme != SchemeKind::kStatic && std::has_single_bit(settings.initial_buckets)) {
    for (std::uint64_t bit = std::max<std::uint64_t>(std::bit_ceil(positions), 2); bit /= 2;) {
      label += (position & bit) != 0 ? '1' : '0';
    }
    return label;
  }
  label = std::to_string(position);
  return label.insert(0, std::to_string(positions - 1).size() - label.size(), ' ');
}

}  // namespace

Inspector::Inspector(Index& index, common::ProgressSink progress)
    : index_(index), file_(index.file_), scheme_(*index.scheme_), progress_(std::move(progress)) {}

void Inspector::report_progress() {
  if (++pages_seen_ % 1024 == 0) progress_("pages read", pages_seen_, file_.header().pages);
}

Statistics Inspector::statistics() {
  const Header& header = file_.header();
  Statistics result{.header = header,
                    .properties = scheme_.properties(),
                    .load_factor = scheme_.pages_for(header.volume) / header.buckets};
  std::uint64_t used_buckets = 0;
  index_.for_each_bucket(
      [&](std::uint64_t, const Chain& chain) {
        std::uint64_t length = 0;
        chain.for_each_page([&](const BucketPage&) {
          report_progress();
          return ++length > 0;
        });
        ++result.chains[length];
        ++used_buckets;
        result.bucket_pages += length;
      },
      [&](PageId) { ++result.directory_pages; });
  const std::uint64_t known = 1 + header.free_pages + result.directory_pages + result.bucket_pages;
  if (known > header.pages || used_buckets > header.buckets) {
    file_.fail("the header miscounts the pages or the buckets");
  }
  if (used_buckets < header.buckets) result.chains[0] = header.buckets - used_buckets;
  result.overflow_pages = result.bucket_pages - used_buckets;
  result.value_pages = header.pages - known;
  return result;
}

void Inspector::check() {
  const Header& header = file_.header();
  const Settings& settings = header.settings;
  std::vector<bool> claimed(header.pages);
  const auto claim = [&](PageId id) {
    if (claimed[id]) file_.fail(id, "is linked to twice");
    claimed[id] = true;
    report_progress();
  };
  const auto claim_list = [&](PageId first, PageKind kind) {
    std::uint32_t length = 0;
    file_.walk(first, kind, [&](const PinnedPage& page) {
      claim(page.id());
      return ++length > 0;
    });
    return length;
  };
  claim(0);

  Volume volume;
  const auto check_bucket = [&](std::uint64_t position, const Chain& chain) {
    const Slot slot = index_.directory_.get(position);
    chain.for_each_page([&](const BucketPage& page) {
      claim(page.id());
      volume += page.volume();
      const bool has_room = page.has_room(max_cell_bytes(settings.page_bytes), settings);
      if (page.size() == 0 || (has_room && page.id() != chain.head())) {
        file_.fail(page.id(), "is too empty for its place in the chain");
      }
      for (std::size_t i = 0; i < page.size(); ++i) {
        const Cell cell = page.cell(i);
        const std::uint64_t hash = hash_of(cell.key, settings.hash);
        if (cell.tag != tag_of(hash) ||
            scheme_.home_of(scheme_.position_of(hash), slot) != position) {
          file_.fail(page.id(), "has an entry that does not belong there");
        }
        if (!cell.is_long) continue;
        claim_list(cell.long_value().first_page, PageKind::kValue);
        index_.value_of(cell);
      }
      return true;
    });
  };
  index_.for_each_bucket(check_bucket, claim);

  if (volume != header.volume) file_.fail(Index::kMiscounted);
  if (claim_list(header.first_free, PageKind::kFree) != header.free_pages) {
    file_.fail("the header miscounts the free pages");
  }
  if (const auto lost = std::find(claimed.begin(), claimed.end(), false); lost != claimed.end()) {
    file_.fail(static_cast<PageId>(lost - claimed.begin()), "is neither in use nor free");
  }
  scheme_.check();
}

bool Inspector::overflows_by_guard(PageId head) {
  const Chain chain(file_, head);
  if (head == kNoPage || chain.first_page().next() == kNoPage) return false;
  std::optional<std::uint64_t> first_hash;
  bool hashes_differ = false;
  chain.for_each_page([&](const BucketPage& page) {
    for (std::size_t i = 0; i < page.size(); ++i) {
      const std::uint64_t hash = hash_of(page.cell(i).key, file_.settings().hash);
      if (!first_hash) first_hash = hash;
      hashes_differ |= hash != *first_hash;
    }
    return !hashes_differ;
  });
  return hashes_differ;
}

std::uint64_t Inspector::print(const std::function<void(std::string_view)>& write) {
  const Settings& settings = file_.settings();
  std::string line = std::string(name_of(settings.scheme)) + " hashing";
  std::optional<std::uint64_t> next_to_split;
  for (const auto& [name, value] : scheme_.properties()) {
    line.append(", ").append(name).append(" ").append(std::to_string(value));
    if (name == "next") next_to_split = value;
  }
  std::ranges::replace(line, '_', ' ');
  write(line += '\n');

  std::uint64_t guarded = 0;
  const std::uint64_t positions = scheme_.positions();
  for (std::uint64_t position = 0; position < positions; ++position) {
    const Slot slot = index_.directory_.get(position);
    const std::uint64_t home = scheme_.home_of(position, slot);
    line = position == next_to_split ? "--> " : "    ";
    line += label_of(position, positions, settings);
    if (home != position) {
      write(line.append(" same as ").append(label_of(home, positions, settings)) += '\n');
      continue;
    }
    if (settings.scheme == SchemeKind::kExtendible) {
      const auto initial_depth = static_cast<unsigned>(std::countr_zero(settings.initial_buckets));
      line.append(" depth ").append(std::to_string(initial_depth + slot.splits));
      guarded += overflows_by_guard(slot.page);
    }
    write(line += slot.page == kNoPage ? " | |" : " ");
    Chain(file_, slot.page).for_each_page([&](const BucketPage& page) {
      write("| ");
      for (std::size_t i = 0; i < page.size(); ++i) {
        write_escaped(page.cell(i).key, write);
        write(" ");
      }
      write("|");
      return true;
    });
    write("\n");
  }
  return guarded;
}

}  // namespace linhash::index
