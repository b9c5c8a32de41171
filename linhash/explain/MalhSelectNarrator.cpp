#include "linhash/explain/MalhSelectNarrator.hpp"

#include <algorithm>

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"

namespace linhash::malh {

using common::concat;
using common::counted;

void MalhSelectNarrator::introduce(const std::string& name) {
  const std::string relation = picture_.begin("MALH query", name);
  drawing_.set("is query", 1);
  step(relation);

  query_.for_each_bucket([this](std::uint32_t bucket) { buckets_.push_back(bucket); });
  drawing_.begin_phase("Known bits");
  ask_for_buckets();
  step(concat(picture_.show_hashing(query_.text(), &query_), " So the hash of a match ends in ",
              known_bits(info_.depth + 1), "."));
  tell_buckets();
}

void MalhSelectNarrator::ask_for_buckets() {
  constexpr std::size_t kMaxChoices = 16;
  if (!drawing_.recording() || info_.pages == 1) return;
  const std::string given = picture_.pose_values(query_.text(), &query_);
  if (info_.pages > kMaxChoices || buckets_.size() == info_.pages) {
    drawing_.ask_for_number({"buckets", "How many buckets does the query read? " + given},
                            buckets_.size());
  } else {
    std::vector<std::string> names(buckets_.size());
    std::transform(buckets_.begin(), buckets_.end(), names.begin(), MalhPicture::bucket_name);
    drawing_.ask_for_pages({"buckets", "Choose every bucket that the query reads. " + given},
                           MalhPicture::kBucket, names);
  }
  drawing_.explain_answer(describe_buckets());
}

void MalhSelectNarrator::tell_buckets() {
  drawing_.begin_phase("Buckets");
  drawing_.set("has buckets", 1);
  drawing_.set("bits used", info_.depth + (info_.split_pointer > 0 ? 1 : 0));
  for (const std::uint32_t bucket : buckets_) {
    drawing_.set(MalhPicture::bucket_name(bucket) + " is left", 1);
  }
  step(describe_buckets());
}

std::string MalhSelectNarrator::describe_buckets() const {
  const unsigned depth = info_.depth;
  std::string rule = depth == 0
                         ? "With d = 0 no bit counts"
                         : concat("A bucket's number must fit the low d = ", counted(depth, "bit"),
                                  ", ", known_bits(depth));
  if (info_.split_pointer > 0) {
    rule += concat(", or ", known_bits(depth + 1), " if it is below sp = ", info_.split_pointer,
                   " or from ", info_.round_buckets(), " up");
  }
  return concat(rule, ". That leaves ", buckets_.size(), " of ", counted(info_.pages, "bucket"),
                ": ", common::listed(buckets_, [](std::uint32_t bucket) { return bucket; }), ".");
}

void MalhSelectNarrator::ask_for_page_reads() {
  if (!drawing_.recording()) return;
  std::uint64_t pages = 0;
  for (const std::uint32_t bucket : buckets_) pages += picture_.pages_in(bucket);
  drawing_.ask_for_number({"reads", "How many pages does the query read in all?"}, pages);
  drawing_.explain_answer(concat("The query reads the whole chain of each bucket that is left: ",
                                 counted(pages, "page"), " in all."));
}

void MalhSelectNarrator::on(const PageSearched& event) {
  constexpr std::uint64_t kMaxShownResults = 6;
  if (pages_++ == 0) {
    drawing_.begin_phase("Read");
    ask_for_page_reads();
  }
  const std::string page = MalhPicture::page_name(event.page.address());
  std::uint64_t matches = 0;
  for (std::string_view rest = event.results; !rest.empty(); ++matches) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    if (matches_++ < kMaxShownResults) drawing_.add("results", {common::printable(line)});
    rest.remove_prefix(line.size() + 1);
  }
  drawing_.mark(MalhPicture::bucket_name(event.bucket));
  drawing_.mark(page);
  drawing_.set(page + " is read", 1);
  drawing_.set(page + " matches", matches);
  step(concat("Read page ", page, " of bucket ", event.bucket, ": ", counted(matches, "match"),
              " in ", counted(event.page.header().tuples, "tuple"), "."));
}

void MalhSelectNarrator::conclude() {
  drawing_.begin_phase("Done");
  step(concat("The query read ", counted(pages_, "page"), " in ", buckets_.size(), " of ",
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
