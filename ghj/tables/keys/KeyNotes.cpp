#include "ghj/tables/keys/KeyNotes.hpp"

#include <algorithm>

#include "common/table/parse/Missing.hpp"
#include "ghj/tables/keys/NearMiss.hpp"

namespace ghj::tables {
namespace {

std::string note_on_no_match(const BySide<const TableSource*>& tables) {
  const KeyOptions& options = tables[kLeft]->keys().options();
  return "no keys match; the first is " + tables[kLeft]->first_key() + " on the left and " +
         tables[kRight]->first_key() + " on the right. Check the columns" +
         (options.trim ? "" : ", spaces (--trim)") + (options.ignore_case ? "" : " and case (-i)");
}

std::string note_on_header(Side side, const BySide<const TableKeys*>& keys) {
  return keys[side]->table().format().name + ": the header " +
         describe_key(keys[other(side)]->other_header()) + " is also a key of " +
         keys[other(side)]->table().format().name + "; if that row is data, give " +
         (side == kLeft ? "--left-no-header" : "--right-no-header");
}

std::string note_on_missing(std::string_view spelling) {
  std::vector<std::string_view> parts;
  split_key(spelling, parts);
  const auto word = std::find_if(parts.begin(), parts.end(), [](std::string_view part) {
    return !part.empty() && common::is_missing(part);
  });
  return "the key " + describe_key(spelling) +
         " matched itself; if it means no value, give --null " + common::quote(*word);
}

}  // namespace

std::vector<std::string> notes_on_keys(const BySide<const TableSource*>& tables,
                                       const Result& result) {
  const BySide<const TableKeys*> keys = {&tables[kLeft]->keys(), &tables[kRight]->keys()};
  std::vector<std::string> notes;
  for (const Side side : kSides) {
    if (keys[other(side)]->sample().has_other_header) notes.push_back(note_on_header(side, keys));
  }
  if (result.kind() == kInnerJoin && result.rows() == 0 && tables[kLeft]->row_count() > 0 &&
      tables[kRight]->row_count() > 0) {
    notes.push_back(note_on_no_match(tables));
  }
  if (const std::optional<NearMiss> miss = find_near_miss(keys)) {
    notes.push_back(describe_key(miss->spellings[kLeft]) + " on the left and " +
                    describe_key(miss->spellings[kRight]) +
                    " on the right do not match, but would with " + miss->options);
  }
  for (const auto& [key, spelling] : keys[kLeft]->sample().missing()) {
    if (!keys[kRight]->sample().missing().contains(key)) continue;
    notes.push_back(note_on_missing(spelling));
    break;
  }
  if (keys[kLeft]->sample().has_unfolded || keys[kRight]->sample().has_unfolded) {
    notes.emplace_back(
        "-i ignored the case of ASCII letters only; for others, install libutf8proc-dev and "
        "rebuild");
  }
  return notes;
}

}  // namespace ghj::tables
