#include "ghj/commands/CourseOptions.hpp"

#include <cstdint>

#include "common/Error.hpp"
#include "common/cli/Values.hpp"

namespace ghj {
namespace {

constexpr std::int64_t kMaxRecordsPerPage = 1'000'000;

uint parse_mem_pages(const std::string& value) {
  if (value == "1" || value == "2") {
    throw common::UsageError(
        "a join needs at least 3 frames: one frame is for output, and each relation needs one");
  }
  return static_cast<uint>(common::parse_integer(value, 3, HASH_RANGE));
}

Algorithm parse_algorithm(const std::string& name) {
  return common::parse_choice<Algorithm>(name, {{"grace", Algorithm::kGrace},
                                                {"bnlj", Algorithm::kNestedLoops},
                                                {"smj", Algorithm::kSortMerge},
                                                {"hj", Algorithm::kGrace}});
}

}  // namespace

void CourseOptions::add_to(common::OptionParser& parser) {
  parser.add("--records-per-page P",
             common::with_default("records in a page, even", config.records_per_page),
             [this](const std::string& value) {
               config.records_per_page =
                   static_cast<uint>(common::parse_integer(value, 2, kMaxRecordsPerPage));
               has_records_per_page = true;
             });
  parser.add("--mem-pages M", common::with_default("pages of memory", config.mem_size_in_page),
             [this](const std::string& value) {
               config.mem_size_in_page = parse_mem_pages(value);
               has_mem_pages = true;
             });
  parser.since(2, [&] {
    parser.add_alias("--buffers M");
    parser.add_alias("--frames M");
    parser.add("--algorithm NAME",
               "grace or hj (default), bnlj: block nested loops, or smj: sort-merge",
               [this](const std::string& name) {
                 algorithm = parse_algorithm(name);
                 has_algorithm = true;
               });
  });
}

Hash parse_hash(const std::string& name) {
  return common::parse_choice<Hash>(name, {{"murmur", Hash::kMurmur}, {"mod", Hash::kMod}});
}

}  // namespace ghj
