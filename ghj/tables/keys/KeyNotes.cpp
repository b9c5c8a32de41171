#include "ghj/tables/keys/KeyNotes.hpp"

#include <algorithm>
#include <optional>

#include "common/table/parse/Missing.hpp"
#include "ghj/tables/keys/NearMiss.hpp"

namespace ghj::tables {
namespace {

std::string note_on_no_match(const BySide<const TableKeys*>& keys) {
  const KeyOptions& options = keys[kLeft]->options();
  return "no keys match; the first is " + keys[kLeft]->sample().first_key + " on the left and " +
         keys[kRight]->sample().first_key + " on the right. Check the columns" +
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

std::optional<std::string> note_on_incomplete(const BySide<const TableKeys*>& keys) {
  const KeySample& left = keys[kLeft]->sample();
  const KeySample& right = keys[kRight]->sample();
  std::vector<BySide<std::uint64_t>> lines;
  for (const auto& [hash, line] : left.incomplete()) {
    if (right.incomplete().contains(hash)) lines.push_back({line, right.incomplete().at(hash)});
  }
  if (lines.empty()) return std::nullopt;
  const BySide<std::uint64_t> first = std::ranges::min(lines);
  const bool is_exact = left.has_all_incomplete() && right.has_all_incomplete();
  return keys[kLeft]->table().format().name + ": line " + std::to_string(first[kLeft]) +
         ": the key is also on line " + std::to_string(first[kRight]) + " of " +
         keys[kRight]->table().format().name + ", but a part of it is empty (" +
         (is_exact ? "" : "at least ") + std::to_string(lines.size()) +
         (lines.size() == 1 ? " such key" : " such keys") +
         "); they would match with --match-empty";
}

}  // namespace

std::vector<std::string> notes_on_keys(const BySide<const TableKeys*>& keys, const JoinKind& kind,
                                       std::uint64_t result_rows) {
  std::vector<std::string> notes;
  for (const Side side : kSides) {
    if (keys[other(side)]->sample().has_other_header) notes.push_back(note_on_header(side, keys));
  }
  const bool is_inner = kind.pairs && kind.unmatched == kInnerJoin.unmatched;
  if (is_inner && result_rows == 0 && keys[kLeft]->sample().rows_seen() > 0 &&
      keys[kRight]->sample().rows_seen() > 0) {
    notes.push_back(note_on_no_match(keys));
  }
  if (const std::optional<NearMiss> miss = find_near_miss(keys)) {
    notes.push_back(describe_key(miss->spellings[kLeft]) + " on the left and " +
                    describe_key(miss->spellings[kRight]) +
                    " on the right do not match, but would with " + miss->options);
  }
  if (const std::optional<std::string> note = note_on_incomplete(keys)) notes.push_back(*note);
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
