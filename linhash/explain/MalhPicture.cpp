#include "linhash/explain/MalhPicture.hpp"

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"
#include "linhash/malh/ValueHash.hpp"

namespace linhash::malh {

using common::concat;
using common::counted;
using common::printable;

constexpr common::Drawing::View kMalhView{
    "malh",
#include "linhash/explain/malh.js.inc"
};

std::string MalhPicture::begin(std::string_view title, const std::string& name) {
  check_size();
  drawing_.begin_scene(kMalhView, title,
                       concat(printable(name), ", a multi-attribute linear hashed file"));
  drawing_.begin_phase("Start");
  drawing_.set("attributes", info_.attributes);
  drawing_.set("page bytes", kUsableBytes);
  for (unsigned i = 0; i < kHashBits; ++i) {
    drawing_.set(concat("cv ", i, " attribute"), info_.choice_vector.entries[i].attribute);
    drawing_.set(concat("cv ", i, " bit"), info_.choice_vector.entries[i].bit);
  }
  for (std::uint32_t bucket = 0; drawing_.recording() && bucket < info_.pages; ++bucket) {
    relation_.walk(relation_.primary_page(bucket), [&](const TuplePage& page) {
      add_page(bucket, page.address());
      update_page(page);
      return true;
    });
  }
  return concat(printable(name), " has ", counted(info_.tuples, "tuple"), " of ",
                counted(info_.attributes, "attribute"), " in ", counted(info_.pages, "bucket"),
                ". Its depth is d = ", info_.depth,
                ", and its split pointer sp = ", info_.split_pointer, ".");
}

void MalhPicture::add_page(std::uint32_t bucket, common::PageAddress page) {
  check_size();
  if (drawing_.recording()) ++chain_pages_[bucket];
  drawing_.add(bucket_name(bucket), {page_name(page)});
}

void MalhPicture::update_page(const TuplePage& page) {
  drawing_.set(page_name(page.address()) + " tuples", page.header().tuples);
  drawing_.set(page_name(page.address()) + " bytes", page.header().used_bytes);
}

void MalhPicture::show_values(std::string_view tuple, const Query* query) {
  drawing_.clear("values");
  drawing_.set("bits used", info_.depth + 1);
  drawing_.set("hash is hidden", 0);
  for (std::uint32_t attribute = 0; attribute < info_.attributes; ++attribute) {
    const std::string_view value = take_value(tuple);
    drawing_.add("values", {printable(value)});
    drawing_.set(concat("hash ", attribute), hash_value(value));
    if (query != nullptr && !query->knows(attribute)) {
      drawing_.set(concat("unknown ", attribute), 1);
    }
  }
}

std::string MalhPicture::pose_values(std::string_view tuple, const Query* query) {
  show_values(tuple, query);
  drawing_.set("bits used", 0);
  drawing_.set("hash is hidden", 1);
  return concat("Make the hash by the choice vector; bit 0 is on the right. d = ", info_.depth,
                " and sp = ", info_.split_pointer, ".");
}

void MalhPicture::hide_values() {
  drawing_.clear("values");
  drawing_.set("bits used", 0);
}

std::string MalhPicture::show_hashing(std::string_view tuple, const Query* query) {
  show_values(tuple, query);
  drawing_.mark("values");
  const std::uint32_t hash = info_.hash(tuple);
  std::string text;
  for (std::uint32_t attribute = 0; attribute < info_.attributes; ++attribute) {
    const bool is_known = query == nullptr || query->knows(attribute);
    std::string bits;
    for (unsigned i = 0; i <= info_.depth; ++i) {
      const ChoiceVector::Entry entry = info_.choice_vector.entries[i];
      if (entry.attribute != attribute) continue;
      bits += concat(bits.empty() ? "" : ", ", "bit ", i);
      if (is_known) bits += concat(" = ", hash >> i & 1, " (its bit ", entry.bit, ")");
    }
    if (bits.empty()) continue;
    const std::string value = printable(value_of(tuple, attribute));
    text += text.empty() ? "" : "; ";
    text += is_known ? concat("hash(", value, ") gives ", bits)
                     : concat("'", value, "' leaves ", bits, " unknown");
  }
  return concat("Hash ", common::quote(tuple), " by the choice vector: ", text, ".");
}

void MalhPicture::step(const std::string& sentence) {
  drawing_.count("d", info_.depth);
  drawing_.count("sp", info_.split_pointer);
  drawing_.count("buckets", info_.pages);
  trace_.step(sentence);
}

std::string MalhPicture::bucket_name(std::uint32_t bucket) { return concat(kBucket, bucket); }

std::string MalhPicture::page_name(common::PageAddress page) {
  return concat(page.file == Relation::kDataFile ? "d" : "ov", page.number);
}

std::string MalhPicture::low_bits(std::uint32_t bits, unsigned count, std::uint32_t known) {
  std::string digits;
  while (count-- > 0) digits += (known >> count & 1) == 0 ? '*' : "01"[bits >> count & 1];
  return digits;
}

void MalhPicture::check_size() {
  drawing_.require_at_most(common::Drawing::kMaxItems,
                           std::size_t{info_.pages} + relation_.overflow_pages(),
                           "pages in a relation");
}

}  // namespace linhash::malh
