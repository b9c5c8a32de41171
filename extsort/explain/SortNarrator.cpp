#include "extsort/explain/SortNarrator.hpp"

#include <algorithm>
#include <utility>

#include "common/Error.hpp"
#include "common/cost/Arithmetic.hpp"
#include "common/cost/SortCost.hpp"
#include "common/trace/Phrases.hpp"

namespace extsort {
namespace {

using common::concat;
using common::counted;
using common::divide_up;
using common::Drawing;
using common::numbered;

constexpr Drawing::View kView{
    "extsort",
#include "extsort/explain/extsort.js.inc"
};

/// The two parts of the current set.
constexpr const char* kThisRun = "set this run";
constexpr const char* kNextRun = "set next run";

std::string run_name(std::size_t stage, std::size_t run) {
  return common::run_name(stage - 1, run);
}

std::string disk_page(std::size_t stage, std::size_t page) {
  return concat("disk ", stage, " ", page);
}

std::string buffer_page(std::size_t page) { return concat("buffer ", page); }

}  // namespace

void SortNarrator::on(const SortBegun& event) {
  has_sorted_ = true;
  step(concat("Sort ", show_input(event.pages), ", with B = ", config_.buffer_pages(),
              " buffer pages."));
}

void SortNarrator::on(const PassBegun& event) {
  const std::size_t pass = sort_.stage++;
  const std::size_t buffers = config_.buffer_pages();
  const std::size_t fan_in = config_.fan_in();
  sort_.old_run_ends = std::exchange(sort_.run_ends, {});
  drawing_.begin_phase(concat("Pass ", pass));
  drawing_.set("stage", sort_.stage);
  drawing_.set("last stage", sort_.stage);
  drawing_.set("run", 0);
  drawing_.set("end", 0);
  if (pass > 0) {
    const std::size_t runs = sort_.old_run_ends.size();
    ask_about_pass(event, runs, fan_in);
    step(concat("Pass ", pass, " merges ", runs, " runs, up to ",
                fan_in == buffers - 1 ? "B - 1 = " : "", fan_in, " at a time, into ",
                counted(divide_up(runs, fan_in), "run"), ".",
                fan_in == buffers ? " The output page is not counted among the B pages." : ""));
  } else if (config_.pass0 == Pass0::kReplacement) {
    step(concat("Pass 0 makes runs by replacement selection, with a current set of B - 2 = ",
                counted(buffers - 2, "page"), " of ", counted(config_.tuples_per_page(), "value"),
                "."));
  } else {
    ask_about_pass(event, sort_.pages, event.run_pages);
    step(concat("Pass 0 sorts ", counted(event.run_pages, "page"), " at a time, which makes ",
                counted(divide_up(sort_.pages, event.run_pages), "run"), "."));
  }
}

void SortNarrator::on(const RunBegun& event) {
  drawing_.set("begin", event.begin);
  drawing_.set("end", event.end);
  drawing_.set("run", sort_.run_ends.size() + 1);
  if (sort_.stage == 1) return;
  const std::size_t first = input_run(event.begin);
  const std::size_t last = input_run(event.end - 1);
  const std::string runs = first == last ? "Copy the leftover run "
                                         : concat("Merge runs ", run_name(sort_.stage - 1, first),
                                                  last == first + 1 ? " and " : " to ");
  step(concat(runs, run_name(sort_.stage - 1, last), " (", numbered("page", event.begin, event.end),
              ") into run ", output_run(), "."));
}

void SortNarrator::on(const PageRead& event) {
  const std::string page = disk_page(sort_.stage - 1, event.disk_page);
  if (sort_.stage > 1 && sort_.inputs.contains(event.buffer_page)) {
    drawing_.mark(buffer_page(event.buffer_page));
    drawing_.ask_for_page({"next page", concat("Buffer page ", event.buffer_page,
                                               " is used up. Which disk page is read into it?")},
                          concat("disk ", sort_.stage - 1, " "), {page});
    drawing_.explain_answer("An input page stays with its run.");
  }
  ++sort_.reads;
  sort_.inputs[event.buffer_page] = {.values = event.page.getData()};
  drawing_.copy_page(page, buffer_page(event.buffer_page));
  drawing_.set("read " + page, 1);
  const std::string run =
      sort_.stage == 1 ? "" : " of run " + run_name(sort_.stage - 1, input_run(event.disk_page));
  step(concat("Read page ", event.disk_page, " ", values_of(event.page), run, " into buffer page ",
              event.buffer_page, "."));
}

void SortNarrator::on(const BufferSorted& event) {
  const std::vector<int>& values = event.values.getData();
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::string page = buffer_page(i / config_.tuples_per_page());
    const std::size_t slot = i % config_.tuples_per_page();
    if (slot == 0) drawing_.clear(page);
    drawing_.add(page, {text_of(values[i])});
    drawing_.mark(page, slot);
  }
  step(concat("Sort the buffer: ", values_of(event.values), "."));
}

void SortNarrator::on(const ValueAdmitted& event) {
  const std::size_t input = config_.buffer_pages() - 2;
  const std::size_t slot = sort_.inputs[input].taken++;
  const char* part = event.waits ? kNextRun : kThisRun;
  const std::string& last = sort_.last_selected;
  if (!last.empty()) {
    drawing_.mark(buffer_page(input), slot);
    drawing_.ask_for_page(
        {"set", concat("The last value written is ", last, ". Which part of the current set does ",
                       text_of(event.value), " go to?", order_of_values())},
        "set ", {part});
  }
  (event.waits ? sort_.next_run : sort_.this_run).push_back(event.value);
  drawing_.copy_cell(buffer_page(input), slot, part);
  drawing_.spend(buffer_page(input), slot);
  step(concat(text_of(event.value), " enters the current set",
              last.empty()  ? ", which is still filling"
              : event.waits ? concat(". It is below ", last,
                                     ", the last value written, so it waits for the next run")
                            : concat(". It is not below ", last,
                                     ", the last value written, so it can join run ", output_run()),
              "."));
}

void SortNarrator::on(const ValueSelected& event) {
  sort_.last_selected = text_of(event.value);
  drawing_.set("run", sort_.run_ends.size() + 1);
  if (drawing_.recording()) {
    std::vector<int>& values = sort_.this_run;
    const auto place = std::find(values.begin(), values.end(), event.value);
    drawing_.copy_cell(kThisRun, static_cast<std::size_t>(place - values.begin()),
                       buffer_page(config_.buffer_pages() - 1));
    values.erase(place);
    drawing_.clear(kThisRun);
    for (const int value : values) drawing_.add(kThisRun, {text_of(value)});
  }
  step(concat(text_of(event.value), " is the least value in the current set that can join run ",
              output_run(), ": move it to the output page."));
}

void SortNarrator::on(const ValueMerged& event) {
  if (drawing_.recording()) ask_for_the_least(event.value);
  const std::string input = buffer_page(event.buffer_page);
  const std::size_t slot = sort_.inputs[event.buffer_page].taken++;
  drawing_.copy_cell(input, slot, buffer_page(config_.output_page()));
  drawing_.spend(input, slot);
  step(concat(text_of(event.value),
              " is the least value left in the input pages: move it from buffer page ",
              event.buffer_page, " to the output page."));
}

void SortNarrator::on(const PageWritten& event) {
  ++sort_.writes;
  const std::string page = disk_page(sort_.stage, event.disk_page);
  drawing_.copy_page(buffer_page(event.buffer_page), page);
  drawing_.clear(buffer_page(event.buffer_page));
  drawing_.set("run of " + page, sort_.run_ends.size() + 1);
  drawing_.set(concat("pages ", sort_.stage), event.disk_page + 1);
  drawing_.set("most pages", event.disk_page + 1);
  const bool selects = sort_.stage == 1 && config_.pass0 == Pass0::kReplacement;
  if (event.ends_run && sort_.next_run.empty()) {
    for (const auto& input : sort_.inputs) drawing_.clear(buffer_page(input.first));
    sort_.inputs.clear();
  }
  const std::string source =
      sort_.stage == 1 && !selects ? concat("buffer page ", event.buffer_page) : "the output page";
  step(concat("Write ", source, " ", values_of(event.page), " to page ", event.disk_page,
              event.ends_run ? ", which completes run " : " of run ", output_run(), "."));
  if (!event.ends_run) return;
  sort_.run_ends.push_back(event.disk_page + 1);
  if (!sort_.next_run.empty()) begin_next_selected_run();
}

void SortNarrator::on(const SortEnded& /*event*/) {
  drawing_.begin_phase("Done");
  drawing_.set("stage", sort_.stage + 1);
  drawing_.set("end", 0);
  if (sort_.pages > 0) {
    drawing_.ask_for_number({"I/Os",
                             "How many I/Os did the sort take in all? Count every page "
                             "that a pass reads or writes, the last pass too."},
                            sort_.reads + sort_.writes);
  }
  step(concat("Sorted in ", counted(sort_.stage, "pass"), " over ", counted(sort_.pages, "page"),
              ": ", counted(sort_.reads, "read"), " + ", counted(sort_.writes, "write"), " = ",
              sort_.reads + sort_.writes, " I/Os."));
}

void SortNarrator::conclude(const Pages& pages) {
  if (!has_sorted_) step(concat("The input gave ", show_input(pages), ", but no sort command."));
}

std::string SortNarrator::show_input(const Pages& pages) {
  sort_ = {.pages = pages.size()};
  std::size_t values = 0;
  for (const auto& page : pages) values += page->getData().size();
  drawing_.require_at_most(Drawing::kMaxItems, values, "values");
  drawing_.require_at_most(Drawing::kMaxPages, config_.buffer_pages(), "buffer pages");

  drawing_.begin_scene(
      kView, "External merge sort",
      concat(counted(pages.size(), "page"), " of ", counted(config_.tuples_per_page(), "value"),
             ", B = ", config_.buffer_pages(), " buffer pages",
             config_.given_fan_in > 0 ? concat(", fan-in ", config_.fan_in()) : ""));
  drawing_.begin_phase("Start");
  drawing_.set("capacity", config_.tuples_per_page());
  drawing_.set("buffers", config_.buffer_pages());
  drawing_.set("fan-in", config_.fan_in());
  drawing_.set("pages 0", pages.size());
  drawing_.set("most pages", pages.size());
  if (config_.pass0 == Pass0::kReplacement) {
    drawing_.set("set size", (config_.buffer_pages() - 2) * config_.tuples_per_page());
  }
  for (std::size_t i = 0; drawing_.recording() && i < pages.size(); ++i) {
    for (const int value : pages[i]->getData()) drawing_.add(disk_page(0, i), {text_of(value)});
  }
  return concat(counted(values, "value"), " on ", counted(pages.size(), "page"));
}

void SortNarrator::ask_about_pass(const PassBegun& event, std::size_t inputs, std::size_t at_once) {
  if (inputs == 0 || at_once == 1) return;
  const std::size_t pass = sort_.stage - 1;
  const std::size_t runs = divide_up(inputs, at_once);
  const std::string facts =
      concat("Pass ", pass, pass == 0 ? " sorts " : " merges ",
             counted(inputs, pass == 0 ? "page" : "run"), ", up to ", at_once, " at a time. ");
  drawing_.ask_for_number({"runs", facts + "How many runs are there after it?"}, runs);
  drawing_.explain_answer(concat("ceil(", inputs, " / ", at_once, ") = ", runs, "."));
  if (runs == 1) return;
  if (event.run_pages > 1) {
    const std::size_t last = sort_.pages - (runs - 1) * event.run_pages;
    drawing_.ask_for_number({"last run", concat(facts, "The file has ", sort_.pages,
                                                " pages. How many are in the last run it writes?")},
                            last);
    drawing_.explain_answer(concat("A full run has ", event.run_pages, " pages, so the last has ",
                                   sort_.pages, " - ", runs - 1, " x ", event.run_pages, " = ",
                                   last, "."));
  }
  if (pass == 1) {
    // From here on, the runs of pass 0 merge as so many single pages would.
    const std::vector<common::SortPass> passes = common::sort_passes(
        {.pages = inputs, .buffers = config_.buffer_pages(), .run_pages = 1, .fan_in = at_once});
    drawing_.ask_for_number(
        {"passes", facts + "How many passes does the sort take in all, with pass 0?"},
        passes.size());
    const auto runs_of = [](const common::SortPass& each) { return each.runs; };
    drawing_.explain_answer(concat("The ", passes.size(), " passes leave these numbers of runs: ",
                                   common::listed(passes, runs_of), "."));
  }
}

void SortNarrator::ask_for_the_least(int value) {
  std::size_t candidates = 0;
  std::vector<std::string> right;
  for (const auto& [page, input] : sort_.inputs) {
    if (input.taken == input.values.size()) continue;
    ++candidates;
    if (input.values[input.taken] == value) right.push_back(buffer_page(page));
  }
  if (candidates == right.size()) return;
  drawing_.ask_for_page(
      {"least",
       concat("Which buffer page gives the next value to the output page?", order_of_values())},
      "buffer ", right);
  if (right.size() > 1) drawing_.explain_answer("On a tie, any of those pages will do.");
}

void SortNarrator::begin_next_selected_run() {
  sort_.this_run = std::exchange(sort_.next_run, {});
  drawing_.copy_page(kNextRun, kThisRun);
  drawing_.clear(kNextRun);
  step(concat("Every value in the current set has been waiting, so run ", output_run(),
              " begins with them, on a fresh page."));
}

std::size_t SortNarrator::input_run(std::size_t page) const {
  const std::vector<std::size_t>& ends = sort_.old_run_ends;
  return static_cast<std::size_t>(std::upper_bound(ends.begin(), ends.end(), page) - ends.begin());
}

std::string SortNarrator::output_run() const {
  return run_name(sort_.stage, sort_.run_ends.size());
}

std::string SortNarrator::text_of(int value) const {
  if (words_ == nullptr) return concat(value);
  return common::printable((*words_)[static_cast<std::size_t>(value)]);
}

std::string_view SortNarrator::order_of_values() const {
  return words_ == nullptr ? "" : " Words ascend by their bytes, so capitals come first.";
}

std::string SortNarrator::values_of(const Page& page) const {
  const auto text = [this](int value) { return text_of(value); };
  return concat("[", common::listed(page.getData(), text), "]");
}

void SortNarrator::step(const std::string& sentence) {
  drawing_.count("page reads", sort_.reads);
  drawing_.count("page writes", sort_.writes);
  trace_.step(sentence);
}

}  // namespace extsort
