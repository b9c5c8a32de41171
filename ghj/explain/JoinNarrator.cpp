#include "ghj/explain/JoinNarrator.hpp"

#include <functional>
#include <stdexcept>
#include <utility>

#include "common/Error.hpp"
#include "common/trace/Phrases.hpp"

namespace ghj {
namespace {

using common::concat;
using common::counted;
using common::Drawing;
using common::printable;

constexpr std::string_view kViewScript =
#include "ghj/explain/ghj.js.inc"
    ;

}  // namespace

void JoinNarrator::on(const PairMatched& event) {
  ++pairs_;
  const Record& left = built_is_left_ ? event.built : event.probing;
  const Record& right = built_is_left_ ? event.probing : event.built;
  for (const Record* record : {&left, &right}) {
    show_marked(*record);
    show_copied(*record, mem_.size() - 1);
  }
  step(concat("Match: ", describe(left), " and ", describe(right), " go to the output page."));
}

void JoinNarrator::on(const ResultFlushed& event) {
  show_flush(mem_.size() - 1, event.disk_page, "result");
  step(concat(disk_.diskRead(event.disk_page)->full()
                  ? "The output page is full: flush it"
                  : concat(end_of_work_, ": flush the output page"),
              " to disk page ", event.disk_page, "."));
}

void JoinNarrator::introduce(std::string_view view, std::string_view title, PageRange left,
                             PageRange right) {
  drawing_.require_at_most(Drawing::kMaxPages, mem_.size(), "pages of memory");
  drawing_.begin_scene({view, kViewScript}, title,
                       concat("M = ", mem_.size(), " pages of memory, ", config_.records_per_page,
                              " records a page"));
  drawing_.begin_phase("Start");
  drawing_.set("capacity", config_.records_per_page);
  drawing_.set("memory pages", mem_.size());
  const std::size_t left_records = show_relation(left, "left");
  const std::size_t right_records = show_relation(right, "right");
  left_pages_ = left.second - left.first;
  right_pages_ = right.second - right.first;
  has_empty_relation_ = left_records == 0 || right_records == 0;
  drawing_.require_at_most(Drawing::kMaxItems, left_records + right_records, "records");
  step(concat("Join ", counted(left_records, "left record"), " on ", counted(left_pages_, "page"),
              " with ", counted(right_records, "right record"), " on ",
              counted(right_pages_, "page"), ", in M = ", mem_.size(), " pages of memory."));
}

void JoinNarrator::conclude(const std::vector<uint>& result, const std::string& remark) {
  drawing_.begin_phase("Done");
  show_active_group("");
  show_memory_emptied(mem_.size());
  step(concat("The result is ", counted(pairs_, "pair"), " on ", counted(result.size(), "page"),
              ", after ", counted(mem_.loadFromDiskTimes(), "read"), " and ",
              counted(mem_.flushToDiskTimes(), "write"), ".", remark));
}

void JoinNarrator::ask_for_ios(const std::vector<uint>& result, const std::string& convention) {
  if (has_empty_relation_) return;
  const std::uint64_t reads = mem_.loadFromDiskTimes();
  const std::uint64_t writes = mem_.flushToDiskTimes() - result.size();
  const std::string question =
      "How many I/Os did the join take in all, without writing the result? ";
  drawing_.ask_for_number({"I/Os", question + convention}, reads + writes);
  drawing_.explain_answer(concat("Without the result, that is ", reads, " + ", writes, " = ",
                                 reads + writes, " I/Os."));
}

void JoinNarrator::step(const std::string& sentence) {
  drawing_.count("pairs", pairs_);
  drawing_.count("page reads", mem_.loadFromDiskTimes());
  drawing_.count("page writes", mem_.flushToDiskTimes());
  trace_.step(sentence);
}

std::string JoinNarrator::disk_page(uint id) { return concat("page ", id); }

std::string JoinNarrator::memory_page(uint id) { return concat("memory ", id); }

std::string JoinNarrator::describe(const Record& record) {
  return concat("(", printable(record.key()), record.data().empty() ? "" : " ",
                printable(record.data()), ")");
}

std::string JoinNarrator::describe_page(uint id) {
  return concat("page ", id, " (", owners_[id], ", ", counted(disk_.diskRead(id)->size(), "record"),
                ")");
}

uint JoinNarrator::page_of(const Record& record) {
  const std::less_equal<const Record*> up_to;
  for (uint id = 0; id < mem_.size(); ++id) {
    const Page& page = *mem_.mem_page(id);
    if (page.empty()) continue;
    if (up_to(&page.get_record(0), &record) && up_to(&record, &page.get_record(page.size() - 1))) {
      return id;
    }
  }
  throw std::logic_error("a record in an event is not in memory");
}

std::size_t JoinNarrator::slot_of(const Record& record, uint mem_page) {
  return static_cast<std::size_t>(&record - &mem_.mem_page(mem_page)->get_record(0));
}

void JoinNarrator::show_marked(const Record& record) {
  if (!drawing_.recording()) return;
  const uint page = page_of(record);
  drawing_.mark(memory_page(page), slot_of(record, page));
}

void JoinNarrator::show_spent(const Record& record) {
  if (!drawing_.recording()) return;
  const uint page = page_of(record);
  drawing_.spend(memory_page(page), slot_of(record, page));
}

void JoinNarrator::show_copied(const Record& record, uint to_mem_page) {
  if (!drawing_.recording()) return;
  const uint page = page_of(record);
  drawing_.copy_cell(memory_page(page), slot_of(record, page), memory_page(to_mem_page));
}

void JoinNarrator::show_read(const PageRead& event) {
  drawing_.copy_page(disk_page(event.disk_page), memory_page(event.mem_page));
}

void JoinNarrator::show_flush(uint mem_page, uint id, const std::string& group) {
  drawing_.file_under(disk_page(id), group);
  drawing_.copy_page(memory_page(mem_page), disk_page(id));
  drawing_.clear(memory_page(mem_page));
}

void JoinNarrator::show_memory_emptied(uint pages) {
  for (uint id = 0; drawing_.recording() && id < pages; ++id) drawing_.clear(memory_page(id));
}

void JoinNarrator::show_active_group(const std::string& name) {
  drawing_.set(std::exchange(active_group_, name), 0);
  drawing_.set(name, 1);
}

void JoinNarrator::show_page(const std::string& name, const Page& page, std::string_view side) {
  drawing_.clear(name);
  if (!drawing_.recording()) return;
  for (const Record& record : page) {
    drawing_.add(name, {printable(record.key()), printable(record.data()), side});
  }
}

std::size_t JoinNarrator::show_relation(PageRange pages, std::string_view side) {
  std::size_t records = 0;
  for (uint id = pages.first; id < pages.second; ++id) {
    owners_[id] = concat(side, " relation");
    records += disk_.diskRead(id)->size();
    if (records > Drawing::kMaxItems) continue;
    drawing_.file_under(disk_page(id), side);
    show_page(disk_page(id), *disk_.diskRead(id), side);
  }
  return records;
}

}  // namespace ghj
