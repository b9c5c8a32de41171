#include "linhash/explain/MalhInsertNarrator.hpp"

#include <bit>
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
  if (std::exchange(is_first_tuple_, false)) {
    const std::uint64_t period = info_.tuples_per_split();
    drawing_.ask_for_number(
        {"period", concat("The relation has ", counted(tuples_, "tuple"), ", and splits at every ",
                          "multiple of c = ", period, ". How many more bring the next split?")},
        period - tuples_ % period);
    drawing_.explain_answer(
        concat("The next split comes at ", (tuples_ / period + 1) * period, " tuples."));
  }
  if (drawing_.recording() && info_.pages > 1) {
    const std::uint32_t bucket = info_.bucket_of(info_.hash(event.tuple));
    ask_for(bucket, {"bucket", concat("Which bucket does ", quote(event.tuple), " go to? ",
                                      picture_.pose_values(event.tuple))});
    drawing_.explain_answer(route(event.tuple, bucket) + ".");
  }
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
  const bool has_split = (event.bucket & (info_.round_buckets() - 1)) < info_.split_pointer;
  drawing_.set("bits used", info_.depth + (has_split ? 1 : 0));
  ++tuples_;
  step(concat(route(event.tuple, event.bucket), ", so the tuple goes to ", place(event), "."));
}

void MalhInsertNarrator::on(const BucketSplitBegun& event) {
  split_ = {.image = event.image};
  drawing_.begin_phase("Split");
  picture_.hide_values();
  const std::string cause =
      concat("The relation has ", tuples_, " tuples, a multiple of c = ", info_.tuples_per_split());
  if (event.image > 1) {
    drawing_.set("pointer is hidden", 1);
    ask_for(event.bucket, {"victim", cause + ". Which bucket splits?"});
    drawing_.set("pointer is hidden", 0);
  }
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
  drawing_.mark("pending", split_.redistributed);
  if (split_.redistributed < kQuestionsPerSplit) {
    ask_for(event.bucket,
            {"bucket", concat("Bucket sp is splitting. Which bucket does ", quote(event.tuple),
                              " go to? ", picture_.pose_values(event.tuple))});
  }
  picture_.show_values(event.tuple);
  drawing_.spend("pending", split_.redistributed);
  drawing_.set(concat("pending ", split_.redistributed++, " moves"), moves ? 1 : 0);
  split_.moved += moves ? 1 : 0;
  step(concat("The hash of ", quote(event.tuple), " ends in ", ending_of(event.tuple), ". Bit ",
              info_.depth, moves ? " is 1, so it moves to " : " is 0, so it stays in ",
              place(event), "."));
}

void MalhInsertNarrator::on(const BucketSplitEnded& /*event*/) {
  const TupleSplit split = std::exchange(split_, {});
  picture_.hide_values();
  drawing_.clear("pending");
  drawing_.mark(MalhPicture::bucket_name(split.image));
  const std::uint32_t round = std::bit_floor(split.image);
  const std::string ended =
      concat("Bucket ", split.image - round, " has split, at d = ", std::countr_zero(round), ". ");
  drawing_.ask_for_number({"sp", ended + "What is sp now?"}, info_.split_pointer);
  drawing_.explain_answer("A round ends, and sp returns to 0, once 2^d buckets have split.");
  drawing_.ask_for_number({"d", ended + "What is d now?"}, info_.depth);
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

std::string MalhInsertNarrator::route(std::string_view tuple, std::uint32_t bucket) const {
  const unsigned depth = info_.depth;
  if (depth == 0) return "With d = 0 no bit counts";
  const std::uint32_t low = bucket & (info_.round_buckets() - 1);
  const std::string first =
      concat("Its low d = ", counted(depth, "bit"), depth == 1 ? " is " : " are ",
             MalhPicture::low_bits(low, depth), " = ", low, ", which is ");
  if (low >= info_.split_pointer) return concat(first, "not below sp = ", info_.split_pointer);
  return concat(first, "below sp = ", info_.split_pointer, ". That bucket has split, and ",
                depth + 1, " bits give ", ending_of(tuple), " = ", bucket);
}

void MalhInsertNarrator::ask_for(std::uint32_t bucket, const common::Drawing::Question& question) {
  drawing_.ask_for_page(question, MalhPicture::kBucket, {MalhPicture::bucket_name(bucket)});
}

void MalhInsertNarrator::step(const std::string& sentence) {
  drawing_.count("tuples", tuples_);
  picture_.step(sentence);
  if (!drawing_.exceeded_limit().empty()) throw common::InputError("insert stops without its page");
}

}  // namespace linhash::malh
