#include "ghj/explain/NestedLoopNarrator.hpp"

#include <algorithm>

#include "common/cost/Arithmetic.hpp"
#include "common/trace/Phrases.hpp"

namespace ghj {

using common::concat;
using common::counted;

void NestedLoopNarrator::introduce(PageRange left, PageRange right) {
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
  const auto ask_for_reads = [this](bool left_is_outer, std::uint64_t reads) {
    drawing_.ask_for_number(
        {"reads", concat("The left relation has ", counted(left_pages_, "page"), ", the right one ",
                         right_pages_, ", and a block M - 2 = ", mem_.size() - 2,
                         ". How many pages are read in all if the ", side_name(left_is_outer),
                         " one is the outer relation?")},
        reads);
  };
  if (!has_empty_relation_) {
    ask_for_reads(true, event.left_reads);
    drawing_.explain_answer(
        concat("That is ", formula(left_pages_, right_pages_, event.left_reads), "."));
    ask_for_reads(false, event.right_reads);
  }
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
  if (!has_empty_relation_) {
    ask_for_page_read(event.disk_page);
    drawing_.explain_answer(is_inner ? "Each block is compared with every inner page in turn."
                                     : "The block is filled first.");
  }
  if (is_inner) {
    last_inner_ = event.disk_page;
  } else {
    last_outer_ = event.disk_page;
    last_inner_.reset();
  }
  show_read(event);
  step(concat("Read ", describe_page(event.disk_page), " into ",
              is_inner ? "the input page" : concat("block page ", event.mem_page), "."));
}

void NestedLoopNarrator::on(const RecordProbed& event) {
  show_marked(event.record);
  if (!has_empty_relation_) {
    drawing_.ask_for_number(
        {"matches", concat("How many records of the block match ", describe(event.record), "?")},
        event.matches.size());
  }
  for (const Record* match : event.matches) show_marked(*match);
  show_spent(event.record);
  step(concat("Compare ", describe(event.record), " with the block, which holds ",
              event.matches.empty() ? "no record" : counted(event.matches.size(), "record"),
              " with this key."));
}

void NestedLoopNarrator::ask_for_page_read(uint right) {
  drawing_.ask_for_page(
      {"next page",
       concat("Which disk page is read next? The ", side_name(built_is_left_),
              " relation is the outer one, in blocks of ", counted(mem_.size() - 2, "page"), ".",
              last_outer_ ? concat(" It has been read up to page ", *last_outer_)
                          : " None is read yet",
              last_inner_ ? concat(", and the inner one up to page ", *last_inner_, ".") : ".")},
      "page ", {disk_page(right)});
}

}  // namespace ghj
