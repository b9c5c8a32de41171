#include "ghj/paged/Limits.hpp"

#include <cmath>
#include <string>

#include "common/Error.hpp"

namespace ghj::paged {
namespace {

using std::to_string;

void check_frames(int frames, int least, const std::string& reason) {
  if (frames < least) {
    throw common::UsageError("--frames must be at least " + to_string(least) + ", not " +
                             to_string(frames) + ": " + reason);
  }
  if (frames > kMaxFrames) {
    throw common::UsageError("--frames must be at most " + to_string(kMaxFrames));
  }
}

std::uint64_t wide(int count) { return static_cast<std::uint64_t>(count); }

std::uint64_t heap_limit_bytes(int frames) { return 1024 * wide(32 + frames); }

}  // namespace

void check_tables(Layout layout) {
  if (layout.r_pages > layout.s_pages) {
    throw common::UsageError("R must not be the larger table: --r-pages is " +
                             to_string(layout.r_pages) + ", but must be at most --s-pages, " +
                             to_string(layout.s_pages));
  }
  if (layout.r_pages < 1 || layout.s_pages > kMaxTablePages) {
    throw common::UsageError("a table must have from 1 to " + to_string(kMaxTablePages) + " pages");
  }
}

void check_nested_loop_sizes(Layout layout, int frames) {
  check_tables(layout);
  check_frames(frames, 3, "R, S and the result need one each");
}

Limits nested_loop_limits(Layout layout, int frames) {
  check_nested_loop_sizes(layout, frames);
  const int blocks = divide_up(layout.r_pages, frames - 2);
  return {.reads = wide(layout.r_pages) + wide(layout.s_pages) * wide(blocks),
          .writes = wide(layout.r_pages),
          .heap_bytes = heap_limit_bytes(frames)};
}

void check_two_pass_sizes(Layout layout, int frames) {
  check_tables(layout);
  const int pages = layout.tables().pages;
  check_frames(frames, 2 + static_cast<int>(std::ceil(std::sqrt(pages))),
               "two passes over " + to_string(pages) + " pages need 2 + sqrt(P_R + P_S)");
}

Limits two_pass_limits(Layout layout, int frames) {
  check_two_pass_sizes(layout, frames);
  return {.reads = 2 * wide(layout.tables().pages),
          .writes = wide(layout.tables().pages + layout.r_pages),
          .heap_bytes = heap_limit_bytes(frames)};
}

}  // namespace ghj::paged
