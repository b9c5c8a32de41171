#include "linhash/index/Index.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "common/Error.hpp"
#include "linhash/index/format/KeyHash.hpp"
#include "linhash/index/format/LongValues.hpp"
#include "linhash/index/schemes/MakeScheme.hpp"

namespace linhash::index {
namespace {

using Action = Chain::Action;

Action erase_all(const Cell& /*cell*/) { return Action::kErase; }

}  // namespace

Index::Index(const common::StoreWorkspace& workspace, const std::string& path,
             common::Access access, const Settings& settings)
    : file_(workspace, path, access, settings),
      directory_(file_),
      scheme_(make_scheme(file_, directory_)),
      changed_(access == common::Access::kCreate) {}

void Index::insert(std::string_view key, std::string_view value) {
  check_entry(settings(), key, value);
  add(key, hash_of(key, settings().hash), value);
}

void Index::replace(std::string_view key, std::string_view value) {
  check_entry(settings(), key, value);
  const std::uint64_t hash = hash_of(key, settings().hash);
  if (add_if_new(key, hash, value)) return;
  const std::uint64_t erased = erase(key, hash, erase_all);
  add(key, hash, value);
  if (erased > 1) scheme_->merge_around(scheme_->position_of(hash));
}

inline bool Index::add_if_new(std::string_view key, std::uint64_t hash, std::string_view value) {
  const PageId head = head_for(hash);
  if (head == kNoPage || is_long(settings(), key, value)) return false;
  const Cell cell{tag_of(hash), false, key, value};
  if (!Chain(file_, head).try_add_new(cell)) return false;
  count_added(cell);
  return true;
}

inline void Index::count_added(const Cell& cell) {
  changed_ = true;
  file_.header().volume += {1, cell.bytes()};
  scheme_->grow();
}

void Index::add(std::string_view key, std::uint64_t hash, std::string_view value) {
  Cell cell{tag_of(hash), is_long(settings(), key, value), key, value};
  std::array<char, sizeof(LongValue)> reference;
  if (cell.is_long) {
    common::store(reference.data(), write_long_value(file_, value));
    cell.stored = {reference.data(), reference.size()};
  }
  while (true) {
    const PageId head = head_for(hash);
    Chain chain(file_, head);
    if (!chain.try_add(cell)) {
      if (scheme_->split_on_overflow(hash)) continue;
      chain.add(cell);
    }
    if (chain.head() != head) scheme_->set_head(scheme_->position_of(hash), chain.head());
    break;
  }
  count_added(cell);
}

template <typename Decide>
std::uint64_t Index::erase(std::string_view key, std::uint64_t hash, Decide decide) {
  Volume& volume = file_.header().volume;
  const std::uint64_t old_entries = volume.entries;
  const PageId head = head_for(hash);
  Chain chain(file_, head);
  chain.erase(key, tag_of(hash), [this, &decide](const Cell& cell) {
    const Action action = decide(cell);
    if (action != Action::kKeep) count_erased(cell);
    return action;
  });
  if (chain.head() != head) scheme_->set_head(scheme_->position_of(hash), chain.head());
  return old_entries - volume.entries;
}

void Index::count_erased(const Cell& cell) {
  changed_ = true;
  Volume& volume = file_.header().volume;
  if (volume.entries == 0 || volume.bytes < cell.bytes()) file_.fail(kMiscounted);
  volume = {volume.entries - 1, volume.bytes - cell.bytes()};
  if (cell.is_long) release_long_value(file_, cell.long_value());
}

template <typename Decide>
std::uint64_t Index::erase_and_shrink(std::string_view key, Decide decide) {
  const std::uint64_t hash = hash_of(key, settings().hash);
  const std::uint64_t erased = erase(key, hash, decide);
  if (erased > 0) {
    scheme_->merge_around(scheme_->position_of(hash));
    scheme_->balance();
  }
  return erased;
}

bool Index::remove(std::string_view key, std::string_view value) {
  return 0 < erase_and_shrink(key, [&](const Cell& cell) {
           return value_of(cell) == value ? Action::kEraseAndStop : Action::kKeep;
         });
}

std::uint64_t Index::remove(std::string_view key, std::span<const std::string_view> values) {
  if (values.size() == 1) return remove(key, values[0]) ? 1 : 0;
  std::unordered_map<std::string_view, std::size_t> wanted;
  for (const std::string_view value : values) ++wanted[value];
  return erase_and_shrink(key, [&](const Cell& cell) {
    const auto match = wanted.find(value_of(cell));
    if (match == wanted.end()) return Action::kKeep;
    if (--match->second == 0) wanted.erase(match);
    return wanted.empty() ? Action::kEraseAndStop : Action::kErase;
  });
}

std::uint64_t Index::remove(std::string_view key) { return erase_and_shrink(key, erase_all); }

template <typename Visit>
void Index::visit_values(std::string_view key, Visit visit) {
  const std::uint64_t hash = hash_of(key, settings().hash);
  const std::uint16_t tag = tag_of(hash);
  Chain(file_, head_for(hash)).for_each_page([&](const BucketPage& page) {
    for (std::size_t i = page.find(key, tag, 0); i < page.size(); i = page.find(key, tag, i + 1)) {
      if (!visit(value_of(page.cell(i)))) return false;
    }
    return true;
  });
}

std::optional<std::string> Index::search(std::string_view key) {
  std::optional<std::string> found;
  visit_values(key, [&](std::string_view value) {
    found = value;
    return false;
  });
  return found;
}

std::uint64_t Index::scan(std::string_view key, const EntryVisitor& visit) {
  std::uint64_t count = 0;
  visit_values(key, [&](std::string_view value) {
    visit(key, value);
    return ++count > 0;
  });
  return count;
}

void Index::scan(const EntryVisitor& visit, const common::ProgressSink& progress) {
  Volume seen;
  for_each_bucket([&](std::uint64_t, const Chain& chain) {
    chain.for_each_page([&](const BucketPage& page) {
      seen += page.volume();
      if (seen.entries > volume().entries) file_.fail(kMiscounted);
      progress("entries read", seen.entries, volume().entries);
      for (std::size_t i = 0; i < page.size(); ++i) {
        const Cell cell = page.cell(i);
        visit(cell.key, value_of(cell));
      }
      return true;
    });
  });
  if (seen != volume()) file_.fail(kMiscounted);
}

void Index::for_each_bucket(const BucketVisitor& visit, const Directory::PageVisitor& visit_page) {
  directory_.for_each(
      [&](std::uint64_t position, Slot slot) {
        if (position >= scheme_->positions()) file_.fail("the directory has a slot past its end");
        if (slot.page != kNoPage && position == scheme_->home_of(position, slot)) {
          visit(position, Chain(file_, slot.page));
        }
      },
      visit_page);
}

std::string_view Index::value_of(const Cell& cell) {
  if (!cell.is_long) return cell.stored;
  read_long_value(file_, cell.long_value(), long_value_);
  return long_value_;
}

bool Index::has_chain_beyond(std::string_view key, std::size_t pages) {
  std::size_t seen = 0;
  Chain(file_, head_for(hash_of(key, settings().hash))).for_each_page([&](const BucketPage&) {
    return ++seen <= pages;
  });
  return seen > pages;
}

std::uint32_t Index::locality_of(std::string_view key) const {
  return scheme_->locality_of(hash_of(key, settings().hash));
}

void Index::clear() {
  changed_ = true;
  file_.clear();
  directory_.reset();
}

void Index::commit() {
  if (!changed_) return;
  reserve({});
  file_.commit();
}

}  // namespace linhash::index
