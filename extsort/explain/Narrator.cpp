#include "extsort/explain/Narrator.hpp"

#include "common/MergeCost.hpp"
#include "common/trace/Phrases.hpp"

namespace extsort {
namespace {

using common::concat;
using common::counted;
using common::divide_up;
using common::Drawing;
using common::numbered;

constexpr common::Drawing::View kView{
    "extsort",
#include "extsort/explain/extsort.js.inc"
};

std::string disk_page(std::size_t stage, std::size_t page) {
  return concat("disk ", stage, " ", page);
}

std::string buffer_page(std::size_t page) { return concat("buffer ", page); }

std::string values_of(const Page& page) {
  return concat("[", common::listed(page.getData(), [](int value) { return value; }), "]");
}

}  // namespace

void Narrator::on(const SortBegun& event) {
  has_sorted_ = true;
  step(concat("Sort ", show_input(event.pages), ", with B = ", config_.buffer_pages(),
              " buffer pages."));
}

void Narrator::on(const PassBegun& event) {
  const std::size_t pass = sort_.stage++;
  sort_.old_run_pages = sort_.run_pages;
  sort_.run_pages = event.run_pages;
  drawing_.begin_phase(concat("Pass ", pass));
  drawing_.set("stage", sort_.stage);
  drawing_.set(concat("run pages ", sort_.stage), event.run_pages);
  drawing_.set("end", 0);
  const std::string runs = counted(divide_up(sort_.pages, event.run_pages), "run");
  step(pass == 0 ? concat("Pass 0 sorts ", counted(event.run_pages, "page"),
                          " at a time, which makes ", runs, ".")
                 : concat("Pass ", pass, " merges ", divide_up(sort_.pages, sort_.old_run_pages),
                          " runs, up to B - 1 = ", config_.buffer_pages() - 1, " at a time, into ",
                          runs, "."));
}

void Narrator::on(const RunBegun& event) {
  drawing_.set("begin", event.begin);
  drawing_.set("end", event.end);
  if (sort_.stage == 1) return;
  const std::size_t first = event.begin / sort_.old_run_pages;
  const std::size_t end = divide_up(event.end, sort_.old_run_pages);
  step(concat(end == first + 1 ? "Copy the leftover " : "Merge ", numbered("run", first, end), " (",
              numbered("page", event.begin, event.end), ") into run ",
              event.begin / sort_.run_pages, " of pass ", sort_.stage - 1, "."));
}

void Narrator::on(const PageRead& event) {
  ++sort_.reads;
  sort_.merged[event.buffer_page] = 0;
  drawing_.copy_page(disk_page(sort_.stage - 1, event.disk_page), buffer_page(event.buffer_page));
  const std::string run =
      sort_.stage == 1 ? "" : concat(" of run ", event.disk_page / sort_.old_run_pages);
  step(concat("Read page ", event.disk_page, " ", values_of(event.page), run, " into buffer page ",
              event.buffer_page, "."));
}

void Narrator::on(const BufferSorted& event) {
  const std::vector<int>& values = event.values.getData();
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::string page = buffer_page(i / config_.tuples_per_page());
    const std::size_t slot = i % config_.tuples_per_page();
    if (slot == 0) drawing_.clear(page);
    drawing_.add(page, {concat(values[i])});
    drawing_.mark(page, slot);
  }
  step(concat("Sort the buffer: ", values_of(event.values), "."));
}

void Narrator::on(const ValueMerged& event) {
  const std::string input = buffer_page(event.buffer_page);
  const std::size_t slot = sort_.merged[event.buffer_page]++;
  drawing_.copy_cell(input, slot, buffer_page(config_.buffer_pages() - 1));
  drawing_.spend(input, slot);
  step(concat(event.value, " is the least value left in the input pages: move it from buffer page ",
              event.buffer_page, " to the output page."));
}

void Narrator::on(const PageWritten& event) {
  ++sort_.writes;
  drawing_.copy_page(buffer_page(event.buffer_page), disk_page(sort_.stage, event.disk_page));
  drawing_.clear(buffer_page(event.buffer_page));
  const std::string source =
      sort_.stage == 1 ? concat("buffer page ", event.buffer_page) : "the output page";
  const std::size_t next_page = event.disk_page + 1;
  const bool ends_run = next_page % sort_.run_pages == 0 || next_page == sort_.pages;
  if (ends_run) {
    for (const auto& [page, merged] : sort_.merged) drawing_.clear(buffer_page(page));
    sort_.merged.clear();
  }
  step(concat("Write ", source, " ", values_of(event.page), " to page ", event.disk_page,
              ends_run ? ", which completes run " : " of run ", event.disk_page / sort_.run_pages,
              "."));
}

void Narrator::on(const SortEnded& /*event*/) {
  drawing_.begin_phase("Done");
  drawing_.set("end", 0);
  step(concat("Sorted in ", counted(sort_.stage, "pass"), " over ", counted(sort_.pages, "page"),
              ": ", counted(sort_.reads, "read"), " + ", counted(sort_.writes, "write"), " = ",
              sort_.reads + sort_.writes, " I/Os."));
}

void Narrator::conclude(const Pages& pages) {
  if (!has_sorted_) step(concat("The input gave ", show_input(pages), ", but no sort command."));
}

std::string Narrator::show_input(const Pages& pages) {
  sort_ = {.pages = pages.size()};
  std::size_t values = 0;
  for (const auto& page : pages) values += page->getData().size();
  drawing_.require_at_most(Drawing::kMaxItems, values, "values");
  drawing_.require_at_most(Drawing::kMaxPages, config_.buffer_pages(), "buffer pages");

  drawing_.begin_scene(
      kView, "External merge sort",
      concat(counted(pages.size(), "page"), " of ", counted(config_.tuples_per_page(), "value"),
             ", B = ", config_.buffer_pages(), " buffer pages"));
  drawing_.begin_phase("Start");
  drawing_.set("capacity", config_.tuples_per_page());
  drawing_.set("buffers", config_.buffer_pages());
  drawing_.set("pages", pages.size());
  for (std::size_t i = 0; drawing_.recording() && i < pages.size(); ++i) {
    for (const int value : pages[i]->getData()) drawing_.add(disk_page(0, i), {concat(value)});
  }
  return concat(counted(values, "value"), " on ", counted(pages.size(), "page"));
}

void Narrator::step(const std::string& sentence) {
  drawing_.count("page reads", sort_.reads);
  drawing_.count("page writes", sort_.writes);
  trace_.step(sentence);
}

}  // namespace extsort
