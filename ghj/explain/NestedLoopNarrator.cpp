#include "ghj/explain/NestedLoopNarrator.hpp"

#include <algorithm>

#include "common/cost/Arithmetic.hpp"
#include "common/trace/Phrases.hpp"

namespace ghj {

using common::concat;
using common::counted;

void NestedLoopNarrator::introduce(PageRange left, PageRange right) {
  left_pages_ = left.second - left.first;
  right_pages_ = right.second - right.first;
  JoinNarrator::introduce("bnlj", "Block nested loop join", left, right);
}

void NestedLoopNarrator::conclude(const std::vector<uint>& result) {
  JoinNarrator::conclude(result,
                         " The formula counts those reads, and leaves out writing the result.");
}

void NestedLoopNarrator::on(const OuterChosen& event) {
  built_is_left_ = event.left_outside;
  const auto formula = [&](uint outer, uint inner, std::uint64_t reads) {
    return concat(outer, " + ceil(", outer, " / ", mem_.size() - 2, ") * ", inner, " = ", reads);
  };
  drawing_.begin_phase("Outer relation");
  step(concat("With the left as the outer relation, the reads are ",
              formula(left_pages_, right_pages_, event.left_reads), "; with the right one, ",
              formula(right_pages_, left_pages_, event.right_reads),
              event.left_reads == event.right_reads ? ". On a tie the " : ". So the ",
              side_name(event.left_outside), " one is the outer relation."));
}

void NestedLoopNarrator::on(const BlockBegun& /*event*/) {
  const uint block_pages = mem_.size() - 2;
  const uint outer_pages = built_is_left_ ? left_pages_ : right_pages_;
  const std::uint64_t pages_left = outer_pages - blocks_begun_++ * block_pages;
  drawing_.begin_phase(concat("Block ", blocks_begun_));
  show_memory_emptied(mem_.size() - 1);
  step(concat("Block ", blocks_begun_, " of ", common::divide_up(outer_pages, block_pages),
              " holds ", counted(std::min<std::uint64_t>(block_pages, pages_left), "page"),
              " of the ", side_name(built_is_left_), " relation, and is compared with the whole ",
              side_name(!built_is_left_), " one."));
}

void NestedLoopNarrator::on(const PageRead& event) {
  const bool is_inner = event.mem_page == mem_.size() - 2;
  drawing_.ask({.text = concat("The ", side_name(built_is_left_),
                               " relation is the outer one. Which disk page is read next?"),
                .among = "page ",
                .right = {disk_page(event.disk_page)},
                .why = is_inner ? "Each block is compared with every inner page in turn."
                                : "The block is filled first."});
  show_read(event);
  step(concat("Read ", describe_page(event.disk_page), " into ",
              is_inner ? "the input page" : concat("block page ", event.mem_page), "."));
}

void NestedLoopNarrator::on(const RecordProbed& event) {
  show_marked(event.record);
  if (drawing_.recording() && !event.matches.empty() && mem_.size() > 3) {
    std::vector<std::string> pages;
    for (const Record* match : event.matches) pages.push_back(memory_page(page_of(*match)));
    pages.erase(std::unique(pages.begin(), pages.end()), pages.end());
    drawing_.ask(
        {.text = concat("Which page of the block has a match for ", describe(event.record), "?"),
         .among = "memory ",
         .right = pages});
  }
  for (const Record* match : event.matches) show_marked(*match);
  show_spent(event.record);
  step(concat("Compare ", describe(event.record), " with the block, which holds ",
              event.matches.empty() ? "no record" : counted(event.matches.size(), "record"),
              " with this key."));
}

}  // namespace ghj
