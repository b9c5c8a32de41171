#include "linhash/explain/MalhSelectNarrator.hpp"

#include <vector>

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"

namespace linhash::malh {

using common::concat;
using common::counted;

void MalhSelectNarrator::introduce(const std::string& name) {
  const std::string relation = picture_.begin("MALH query", name);
  drawing_.set("is query", 1);
  step(relation);

  drawing_.begin_phase("Known bits");
  step(concat(picture_.show_hashing(query_.text(), &query_), " So the hash of a match ends in ",
              known_bits(info_.depth + 1), "."));
  tell_buckets();
}

void MalhSelectNarrator::tell_buckets() {
  constexpr std::size_t kMaxToChoose = 12;
  const unsigned depth = info_.depth;
  std::vector<std::uint32_t> buckets;
  query_.for_each_bucket([&](std::uint32_t bucket) { buckets.push_back(bucket); });
  buckets_ = buckets.size();

  drawing_.begin_phase("Buckets");
  const bool asks_for_all = buckets.size() <= kMaxToChoose;
  std::vector<std::string> right;
  for (std::size_t i = asks_for_all ? 0 : buckets.size() - 1; i < buckets.size(); ++i) {
    right.push_back(MalhPicture::bucket_name(buckets[i]));
  }
  drawing_.ask(
      {.text = concat("The hash of a match ends in ", known_bits(depth + 1), ", d = ", depth,
                      " and sp = ", info_.split_pointer, ". ",
                      asks_for_all ? "Choose every bucket that the query has to read."
                                   : "Which is the last bucket that the query has to read?"),
       .among = MalhPicture::kBucket,
       .right = right,
       .needs_all = true});
  drawing_.set("has buckets", 1);
  drawing_.set("bits used", info_.split_pointer > 0 ? depth + 1 : depth);
  for (const std::uint32_t bucket : buckets) {
    drawing_.set(MalhPicture::bucket_name(bucket) + " is left", 1);
  }

  std::string rule = depth == 0
                         ? "With d = 0 no bit counts"
                         : concat("A bucket's number must fit the low d = ", counted(depth, "bit"),
                                  ", ", known_bits(depth));
  if (info_.split_pointer > 0) {
    rule += concat(", or ", known_bits(depth + 1), " if it is below sp = ", info_.split_pointer,
                   " or from ", info_.round_buckets(), " up");
  }
  step(concat(rule, ". That leaves ", buckets_, " of ", counted(info_.pages, "bucket"), ": ",
              common::listed(buckets, [](std::uint32_t bucket) { return bucket; }), "."));
}

void MalhSelectNarrator::on(const PageSearched& event) {
  constexpr std::uint64_t kMaxShownResults = 6;
  const std::string page = MalhPicture::page_name(event.page.address());
  std::uint64_t matches = 0;
  for (std::string_view rest = event.results; !rest.empty(); ++matches) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    if (matches_++ < kMaxShownResults) drawing_.add("results", {common::printable(line)});
    rest.remove_prefix(line.size() + 1);
  }
  if (pages_++ == 0) drawing_.begin_phase("Read");
  drawing_.mark(MalhPicture::bucket_name(event.bucket));
  drawing_.mark(page);
  drawing_.set(page + " is read", 1);
  drawing_.set(page + " matches", matches);
  step(concat("Read page ", page, " of bucket ", event.bucket, ": ", counted(matches, "match"),
              " in ", counted(event.page.header().tuples, "tuple"), "."));
}

void MalhSelectNarrator::conclude() {
  drawing_.begin_phase("Done");
  step(concat("The query read ", counted(pages_, "page"), " in ", buckets_, " of ",
              counted(info_.pages, "bucket"), ", and found ", matches_, " of ",
              counted(info_.tuples, "tuple"), "."));
}

std::string MalhSelectNarrator::known_bits(unsigned count) const {
  return MalhPicture::low_bits(info_.hash(query_.text()), count, query_.known_mask());
}

void MalhSelectNarrator::step(const std::string& sentence) {
  drawing_.count("page reads", pages_);
  drawing_.count("matches", matches_);
  picture_.step(sentence);
}

}  // namespace linhash::malh
