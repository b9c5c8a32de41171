#include "ghj/paged/Verifier.hpp"

#include <vector>

#include "common/keys/RadixSort.hpp"

namespace ghj::paged {
namespace {

template <typename Visit>
void for_each_tuple(File& file, Extent extent, Visit visit) {
  std::vector<char> buffer(bytes_in(kBatchPages));
  scan(file, extent, {buffer.data(), kBatchPages}, [&](Tuples batch) {
    for (std::size_t i = 0; i < batch.size; ++i) visit(batch[i]);
  });
}

/// The tuples of the hash partition that pass number `pass` checks, each as a * 2^32 + b, in order.
std::vector<std::uint64_t> sorted_partition(File& file, Extent table, std::uint64_t pass,
                                            std::uint64_t passes) {
  std::vector<std::uint64_t> rows;
  rows.reserve(tuples_in(table.pages + table.pages / 16) / passes);
  for_each_tuple(file, table, [&](Tuple tuple) {
    if (passes == 1 || common::mix_bits(tuple.a) % passes == pass) {
      rows.push_back(std::uint64_t{tuple.a} << 32 | tuple.b);
    }
  });
  common::radix_sort(rows);
  return rows;
}

}  // namespace

Fingerprint fingerprint_result(File& file, Layout layout, int tuples) {
  const auto count = static_cast<std::size_t>(tuples);
  Fingerprint fingerprint;
  for_each_tuple(file, {layout.result().first, pages_for(count)}, [&](Tuple tuple) {
    if (fingerprint.count < count) fingerprint.add(tuple);
  });
  return fingerprint;
}

Verifier::Verifier(File& file, Layout layout, std::uint64_t memory_bytes)
    : file_(file),
      layout_(layout),
      passes_(bytes_in(layout.tables().pages) / memory_bytes + 1),
      checksum_(checksum_tables()) {}

std::optional<std::string> Verifier::find_fault(int tuples) {
  if (checksum_tables() != checksum_) return "R or S has changed";
  const Fingerprint expected = expected_result();
  if (expected.count != static_cast<std::uint64_t>(tuples)) {
    return "the result has " + std::to_string(tuples) + " tuples instead of " +
           std::to_string(expected.count);
  }
  if (fingerprint_result(file_, layout_, tuples) != expected) return "the result has wrong tuples";
  return std::nullopt;
}

std::uint64_t Verifier::checksum_tables() {
  std::uint64_t checksum = 0;
  std::uint64_t position = 0;
  for_each_tuple(file_, layout_.tables(), [&](Tuple tuple) {
    checksum +=
        common::mix_bits(common::mix_bits(++position) ^ std::bit_cast<std::uint64_t>(tuple));
  });
  return checksum;
}

Fingerprint Verifier::expected_result() {
  Fingerprint expected;
  for (std::uint64_t pass = 0; pass < passes_; ++pass) {
    const std::vector<std::uint64_t> r = sorted_partition(file_, layout_.r(), pass, passes_);
    const std::vector<std::uint64_t> s = sorted_partition(file_, layout_.s(), pass, passes_);
    auto group = s.begin();
    for (const std::uint64_t row : r) {
      while (group != s.end() && *group >> 32 < row >> 32) ++group;
      for (auto match = group; match != s.end() && *match >> 32 == row >> 32; ++match) {
        expected.add({static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(*match)});
      }
    }
  }
  return expected;
}

}  // namespace ghj::paged
