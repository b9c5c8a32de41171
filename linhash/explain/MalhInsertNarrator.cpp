#include "linhash/explain/MalhInsertNarrator.hpp"

#include <utility>

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"

namespace linhash::malh {

using common::concat;
using common::counted;
using common::quote;

void MalhInsertNarrator::introduce(const std::string& name, std::uint64_t new_tuples) {
  drawing_.require_at_most(common::Drawing::kMaxItems, new_tuples, "new tuples");
  tuples_ = info_.tuples;
  step(concat(picture_.begin("MALH insert", name),
              " Bucket sp splits after every c = ", info_.tuples_per_split(), " tuples."));
}

void MalhInsertNarrator::on(const TupleArrived& event) {
  drawing_.begin_phase("Insert");
  step(concat(picture_.show_hashing(event.tuple), " So its hash ends in ", ending_of(event.tuple),
              "."));
}

void MalhInsertNarrator::on(const TupleStored& event) {
  if (split_.image == 0) {
    explain_insertion(event);
  } else {
    explain_redistribution(event);
  }
}

void MalhInsertNarrator::explain_insertion(const TupleStored& event) {
  const unsigned depth = info_.depth;
  const std::uint32_t low = event.bucket & (info_.round_buckets() - 1);
  const bool has_split = low < info_.split_pointer;
  ask_for(event.bucket,
          concat("The hash of ", quote(event.tuple), " ends in ", ending_of(event.tuple), ", d = ",
                 depth, " and sp = ", info_.split_pointer, ". Which bucket does the tuple go to?"));
  drawing_.set("bits used", has_split ? depth + 1 : depth);
  ++tuples_;
  std::string route = "With d = 0 no bit counts";
  if (depth > 0) {
    route = concat("Its low d = ", counted(depth, "bit"), depth == 1 ? " is " : " are ",
                   MalhPicture::low_bits(low, depth), " = ", low, ", which is ",
                   has_split ? "below" : "not below", " sp = ", info_.split_pointer);
  }
  if (has_split) {
    route += concat(". That bucket has split, and ", depth + 1, " bits give ",
                    ending_of(event.tuple), " = ", event.bucket);
  }
  step(concat(route, ", so the tuple goes to ", place(event), "."));
}

void MalhInsertNarrator::on(const BucketSplitBegun& event) {
  split_ = {.image = event.image};
  drawing_.begin_phase("Split");
  picture_.hide_values();
  const std::string cause =
      concat("The relation has ", tuples_, " tuples, a multiple of c = ", info_.tuples_per_split());
  ask_for(event.bucket, cause + ". Which bucket splits?");
  picture_.add_page(event.image, {event.image, Relation::kDataFile});
  drawing_.mark(MalhPicture::bucket_name(event.bucket));
  drawing_.mark(MalhPicture::bucket_name(event.image));
  const auto [attribute, bit] = info_.choice_vector.entries[info_.depth];
  step(concat(cause, ", so bucket sp = ", event.bucket, " splits, full or not, and bucket ",
              event.image, " is added. Bit ", info_.depth, " of a tuple's hash, which is bit ", bit,
              " of attribute ", attribute, ", decides between them."));
}

void MalhInsertNarrator::on(const PageEmptied& event) {
  const std::string page = MalhPicture::page_name(event.page.address());
  std::uint64_t count = 0;
  for_each_tuple(event.text, [&](std::string_view tuple) {
    drawing_.add("pending", {common::printable(tuple)});
    ++count;
  });
  picture_.hide_values();
  picture_.update_page(event.page);
  drawing_.mark(page);
  step(concat("Page ", page, " is emptied, to redistribute its ", counted(count, "tuple"),
              ". It stays in its chain."));
}

void MalhInsertNarrator::explain_redistribution(const TupleStored& event) {
  // The rest would teach nothing more.
  constexpr std::uint64_t kQuestionsPerSplit = 3;
  const bool moves = event.bucket == split_.image;
  const std::string hash = concat(quote(event.tuple), " ends in ", ending_of(event.tuple));
  picture_.show_values(event.tuple);
  drawing_.mark("pending", split_.redistributed);
  if (split_.redistributed < kQuestionsPerSplit) {
    ask_for(event.bucket, concat("Bucket ", info_.split_pointer, " is splitting. The hash of ",
                                 hash, ". Which bucket does the tuple go to?"));
  }
  drawing_.spend("pending", split_.redistributed);
  drawing_.set(concat("pending ", split_.redistributed++, " moves"), moves ? 1 : 0);
  split_.moved += moves ? 1 : 0;
  step(concat("The hash of ", hash, ". Bit ", info_.depth,
              moves ? " is 1, so it moves to " : " is 0, so it stays in ", place(event), "."));
}

void MalhInsertNarrator::on(const BucketSplitEnded& /*event*/) {
  const TupleSplit split = std::exchange(split_, {});
  picture_.hide_values();
  drawing_.clear("pending");
  drawing_.mark(MalhPicture::bucket_name(split.image));
  const std::string moved =
      concat("The split moved ", split.moved, " of ", counted(split.redistributed, "tuple"),
             " to bucket ", split.image, ". ");
  if (info_.split_pointer > 0) {
    return step(concat(moved, "sp advances to ", info_.split_pointer, "."));
  }
  drawing_.begin_phase("New depth");
  step(concat(moved, "Every bucket of the round has split, so d grows to ", info_.depth,
              ", and sp returns to 0."));
}

std::string MalhInsertNarrator::place(const TupleStored& event) {
  const common::PageAddress address = event.page.address();
  const std::string page = MalhPicture::page_name(address);
  const std::string bucket = MalhPicture::bucket_name(event.bucket);
  const bool is_new = std::exchange(page_is_new_, false);
  if (is_new) picture_.add_page(event.bucket, address);
  picture_.update_page(event.page);
  drawing_.mark(bucket);
  drawing_.mark(page);
  if (is_new) {
    return concat(bucket, ". No page there has room, so it gets the new overflow page ", page);
  }
  return concat(bucket, ", page ", page,
                address.file == Relation::kDataFile ? "" : ", the first there with room");
}

std::string MalhInsertNarrator::ending_of(std::string_view tuple) const {
  return MalhPicture::low_bits(info_.hash(tuple), info_.depth + 1);
}

void MalhInsertNarrator::ask_for(std::uint32_t bucket, const std::string& question) {
  drawing_.ask({.text = question,
                .among = MalhPicture::kBucket,
                .right = {MalhPicture::bucket_name(bucket)}});
}

void MalhInsertNarrator::step(const std::string& sentence) {
  drawing_.count("tuples", tuples_);
  picture_.step(sentence);
  if (!drawing_.exceeded_limit().empty()) throw common::InputError("insert stops without its page");
}

}  // namespace linhash::malh
