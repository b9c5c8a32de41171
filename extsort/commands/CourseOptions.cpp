#include "extsort/commands/CourseOptions.hpp"

#include <cstdint>
#include <string>
#include <string_view>

namespace extsort {
namespace {

constexpr std::int64_t kMaxQuotient = 1'000'000'000;

/// Leaves `bytes` at 0 if the option is not given.
void add_size(common::OptionParser& parser, std::string_view declaration, std::string_view help,
              std::size_t fallback, std::size_t& bytes) {
  parser.add(declaration, common::with_default(help, fallback), [&bytes](const std::string& value) {
    bytes = common::parse_size(value);
    if (bytes == 0 || bytes > std::uint64_t{1} << 40) {
      throw common::UsageError(common::quote(value) + " is not a size from 1 byte to 1T");
    }
  });
}

}  // namespace

void CourseOptions::add_to(common::OptionParser& parser) {
  add_size(parser, "--tuple-size BYTES", "size of a tuple", TUPLE_SIZE, config.tuple_size);
  add_size(parser, "--page-size BYTES", "size of a page", PAGE_SIZE, config.page_size);
  add_size(parser, "--mem-size BYTES", "size of the buffer", MEM_BUFFER_SIZE,
           config.mem_buffer_size);
  parser.since(2, [&] {
    parser.add_integer("--tuples-per-page T", "values in a page, in place of --tuple-size",
                       config.given_tuples_per_page, 1, kMaxQuotient);
    parser.add_integer("--buffers B", "buffer pages, in place of --mem-size",
                       config.given_buffer_pages, 1, kMaxQuotient);
  });
  parser.add("--format NAME", "print as the handout (default) or the starter does",
             [&](const std::string& name) {
               config.format = common::parse_choice<Format>(
                   name, {{"handout", Format::kHandout}, {"starter", Format::kStarter}});
             });
  parser.add("--pass0 METHOD", "pages (default), runs of B pages, or replacement",
             [&](const std::string& name) {
               config.pass0 =
                   common::parse_choice<Pass0>(name, {{"pages", Pass0::kPages},
                                                      {"runs", Pass0::kRuns},
                                                      {"replacement", Pass0::kReplacement}});
             });
  parser.since(3, [&] {
    parser.add_integer("--fan-in F", "runs merged at once, at most B (default B - 1)",
                       config.given_fan_in, 2, kMaxQuotient);
    parser.add_flag("--words", "the values are words, in the order of their bytes", words);
  });
}

void CourseOptions::check() {
  if (config.given_tuples_per_page > 0 && config.tuple_size > 0) {
    throw common::UsageError(
        "--tuples-per-page and --tuple-size both say what a page holds; give one");
  }
  if (config.given_buffer_pages > 0 && config.mem_buffer_size > 0) {
    throw common::UsageError("--buffers and --mem-size both say what memory holds; give one");
  }
  if (config.tuple_size == 0) config.tuple_size = TUPLE_SIZE;
  if (config.page_size == 0) config.page_size = PAGE_SIZE;
  if (config.mem_buffer_size == 0) config.mem_buffer_size = MEM_BUFFER_SIZE;
}

}  // namespace extsort
