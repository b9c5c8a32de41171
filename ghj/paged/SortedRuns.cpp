#include "ghj/paged/SortedRuns.hpp"

#include <bit>

#include "ghj/paged/RunSort.hpp"

namespace ghj::paged {

int choose_run_pages(Layout layout, int frames) {
  const int shorter = frames - spare_frames_for_sorting(frames);
  const int runs = divide_up(layout.r_pages, shorter) + divide_up(layout.s_pages, shorter);
  return runs < frames ? shorter : frames;
}

SortedRuns write_sorted_runs(File& file, Extent table, int first_page, Frames frames,
                             Frames scratch) {
  int page = first_page;
  scan(file, table, frames, [&](Tuples run) {
    sort_run(run, scratch);
    file.write(run.data, page, pages_for(run.size));
    page += frames.count;
  });
  return {{first_page, table.pages}, frames.count};
}

LoserTree::LoserTree(File& file, SortedRuns runs, Frames frames)
    : file_(file),
      leaves_(std::bit_ceil(static_cast<std::size_t>(runs.count()))),
      losers_(leaves_) {
  const int share = std::min(frames.count / runs.count(), kBatchPages);
  cursors_.reserve(static_cast<std::size_t>(runs.count()));
  for (int page = runs.extent.first; page < runs.extent.end(); page += runs.run_pages) {
    cursors_.push_back({.frames = frames.take(share),
                        .unread = {page, std::min(runs.run_pages, runs.extent.end() - page)}});
  }
  winner_ = play(1);
}

LoserTree::Entry LoserTree::refill(std::size_t run) {
  Cursor& cursor = cursors_[run];
  const int pages = std::min(cursor.frames.count, cursor.unread.pages);
  if (pages == 0) return kExhausted;
  file_.read(cursor.frames.data, cursor.unread.first, pages);
  cursor.unread = {cursor.unread.first + pages, cursor.unread.pages - pages};
  cursor.next = cursor.frames.data;
  cursor.last = cursor.next + bytes_in(pages) - sizeof(Tuple);
  cursor.second = entry_at(cursor.next + sizeof(Tuple), run);
  return entry_at(cursor.next, run);
}

LoserTree::Entry LoserTree::play(std::size_t node) {
  if (node >= leaves_)
    return node - leaves_ < cursors_.size() ? refill(node - leaves_) : kExhausted;
  const Entry left = play(2 * node);
  const Entry right = play(2 * node + 1);
  losers_[node] = std::max(left, right);
  return std::min(left, right);
}

}  // namespace ghj::paged
