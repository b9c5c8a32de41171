#include "ghj/paged/TupleWriter.hpp"

#include <string>
#include <utility>

namespace ghj::paged {

int TupleWriter::finish() {
  if (pending_count_ > 0) flush();
  return static_cast<int>(written_count_);
}

void TupleWriter::flush() {
  const Extent target{pages_.first + pages_for(written_count_), pages_for(pending_count_)};
  if (target.end() > pages_.end()) throw ResultTooLong();
  std::fill(pending_.address(pending_count_), pending_.address(tuples_in(target.pages)), 0);
  file_.write(pending_.data, target.first, target.pages);
  written_count_ += std::exchange(pending_count_, 0);
}

void refuse_repeated_key(std::uint32_t key) {
  throw common::InputError("R has the key " + std::to_string(key) +
                           " more than once; keys must be distinct");
}

}  // namespace ghj::paged
