#include "linhash/explain/LinearNarrator.hpp"

#include <bit>
#include <sstream>

#include "common/trace/Phrases.hpp"

namespace linhash {
namespace {

using common::concat;
using common::counted;
using RuleKind = SplitRule::Kind;

std::string fraction(double number) {
  std::ostringstream text;
  text << number;
  return text.str();
}

/// When a bucket splits, if it is not as in the course.
std::string unusual_rule(const SplitRule& rule) {
  if (rule.kind == RuleKind::kNewPage) return "when an overflow page is made";
  if (rule.kind == RuleKind::kLoad) return "while the load is above " + fraction(rule.max_load);
  if (rule.kind == RuleKind::kEvery) return concat("after every ", counted(rule.period, "new key"));
  return "";
}

}  // namespace

void LinearNarrator::introduce(const IndexState& start) {
  const std::string contents = adopt(start);
  level_ = start.level;
  next_ = start.next;
  insertions_ = keys_;
  const std::string rule = unusual_rule(config_.split_rule);
  begin_scene("linhash", "Linear hashing", rule.empty() ? "" : ", a split " + rule);
  step(concat("The index starts at level ", level_, " with ", contents, ". A page holds ",
              counted(config_.max_bucket_size, "key"), ", and next = ", next_,
              " is the first bucket to split.",
              rule.empty() ? "" : concat(" There is a split ", rule, ".")));
}

void LinearNarrator::on(const SplitBegun& event) {
  const std::string cause = cause_of_split();
  drawing_.begin_phase("Split");
  if (buckets_ > 1) {
    drawing_.set("pointer is hidden", 1);
    drawing_.ask_for_page({"victim", concat(cause, " splits a bucket. Which?")}, "bucket ",
                          {page_of(next_)});
    drawing_.set("pointer is hidden", 0);
  }
  begin_split(next_, buckets_, event.keys);
  step(concat(cause, " splits bucket next = ", next_, ", and bucket ", buckets_ - 1, " is added. ",
              describe_redistribution(concat("h", level_ + 1), event.keys)));
}

void LinearNarrator::on(const SplitEnded& event) {
  const std::size_t image = buckets_ - 1;
  writes_ += pages_of(next_) + pages_of(image);
  clear_pending();
  mark_keys(image);
  const std::string moved =
      concat("The split moved ", counted(keys_in(image), "key"), " to bucket ", image, ". ");
  const std::string ended = concat("Bucket ", next_, " has split. Level ", level_, " began with ",
                                   counted(round_size(), "bucket"), ". ");
  drawing_.ask_for_number({"next", ended + "What is next now?"}, event.next);
  drawing_.explain_answer("A round ends, and next returns to 0, once all its buckets have split.");
  drawing_.ask_for_number({"level", ended + "What is the level now?"}, event.level);
  next_ = event.next;
  if (event.level == level_) return step(concat(moved, "next advances to ", next_, "."));

  level_ = event.level;
  drawing_.begin_phase("New level");
  step(concat(moved, "Every bucket of the round has split, so level ", level_, " begins with ",
              buckets_, " buckets, and next returns to 0."));
}

void LinearNarrator::on(const BucketDropped& event) {
  drawing_.ask_for_number(
      {"next", concat("The last bucket, ", buckets_ - 1,
                      ", is empty, so the split that made it is undone. What is next then?")},
      event.next);
  const bool same_level = event.level == level_;
  next_ = event.next;
  level_ = event.level;
  --buckets_;
  drawing_.begin_phase("Shrink");
  clear_pending();
  drawing_.mark(page_of(next_));
  step(concat("The last bucket, ", buckets_, ", is empty, so it goes. next steps back to ", next_,
              same_level ? "" : concat(", at the end of level ", level_),
              ", and that bucket counts as not yet split."));
}

std::string LinearNarrator::route(const Hash& hash, std::size_t /*bucket*/) {
  const std::string first = apply_hash(hash, level_);
  if (hash.mod(round_size()) >= next_) {
    return concat(first, ", which is not below next = ", next_, ", so h", level_, " decides");
  }
  return concat(first, ", which is below next = ", next_, " and has split, so ",
                apply_hash(hash, level_ + 1), " decides");
}

std::string LinearNarrator::split_route(const Hash& hash, std::size_t /*bucket*/) {
  return apply_hash(hash, level_ + 1);
}

std::string LinearNarrator::addressing(bool in_split) const {
  return concat("h", level_, " = hash mod ", round_size(), ", h", level_ + 1, " = hash mod ",
                2 * round_size(), ", and ",
                in_split ? "the bucket that splits is " : "next = ", next_, ".");
}

void LinearNarrator::ask_about_insertion(const KeyInserted& event) {
  const std::size_t number = insertions_ + 1;
  const SplitRule& rule = config_.split_rule;
  std::string when = unusual_rule(rule);
  if (rule.kind == RuleKind::kOverflow) when = "when a key goes to an overflow page";
  if (rule.kind == RuleKind::kEvery) when += concat(", and this is number ", number);
  if (rule.kind == RuleKind::kLoad) {
    when += concat(", and with this key there are ", keys_, " in ", counted(buckets_, "bucket"));
  }
  const bool is_due = splits(keys_in(event.bucket) + 1, number);
  drawing_.ask_whether({"split", concat(describe_arrival(event.key, event.bucket),
                                        " Is there a split? There is one ", when, ".")},
                       is_due);
  drawing_.explain_answer(is_due ? "A split follows." : "No split follows.");
}

std::string LinearNarrator::after_insertion(const KeyInserted& event) {
  const SplitRule& rule = config_.split_rule;
  if (splits(keys_in(event.bucket), ++insertions_)) return "";
  if (rule.kind == RuleKind::kLoad) return concat(" The load is ", load(), ", so nothing splits.");
  if (rule.kind == RuleKind::kEvery) {
    return concat(" It is new key number ", insertions_, ", so nothing splits.");
  }
  return event.overflowed ? " No page is made, so nothing splits." : "";
}

unsigned LinearNarrator::bits_in_use() const {
  return static_cast<unsigned>(std::bit_width(round_size()));
}

void LinearNarrator::draw_counts() {
  drawing_.set("round size", round_size());
  drawing_.count("level", level_);
  drawing_.count("next", next_);
}

std::string LinearNarrator::apply_hash(const Hash& hash, unsigned level) {
  return concat("h", level, " = ", divide(hash, config_.initial_num_buckets << level));
}

std::string LinearNarrator::load() const {
  const std::size_t room = buckets_ * config_.max_bucket_size;
  return concat(keys_, " / (", buckets_, " x ", config_.max_bucket_size,
                ") = ", fraction(static_cast<double>(keys_) / static_cast<double>(room)));
}

bool LinearNarrator::splits(std::size_t keys_in_chain, std::size_t insertions) const {
  return config_.split_rule.splitsAfter(
             {config_.max_bucket_size, buckets_, keys_, keys_in_chain, insertions}) > 0;
}

std::string LinearNarrator::cause_of_split() const {
  const SplitRule& rule = config_.split_rule;
  if (rule.kind == RuleKind::kNewPage) return "The new overflow page";
  if (rule.kind == RuleKind::kEvery) return concat("New key number ", insertions_);
  if (rule.kind == RuleKind::kOverflow) return "The overflow";
  return concat("The load is ", load(), ", above ", fraction(rule.max_load), ". That");
}

}  // namespace linhash
