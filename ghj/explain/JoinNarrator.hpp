#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "common/trace/Trace.hpp"
#include "ghj/Events.hpp"
#include "ghj/Mem.hpp"

namespace ghj {

/// What the narrators of the three joins share. Each turns its join's events into the steps of a
/// trace, and only looks at the disk and the memory.
class JoinNarrator {
 public:
  JoinNarrator(const Config& config, const Disk& disk, Mem& mem, common::Trace& trace)
      : config_(config), disk_(disk), mem_(mem), drawing_(trace.drawing()), trace_(trace) {}

  void on(const PairMatched& event);
  void on(const ResultFlushed& event);

 protected:
  /// The first step. `view` is one of those in ghj.js.
  void introduce(std::string_view view, std::string_view title, PageRange left, PageRange right);
  /// The last step, which ends with `remark`.
  void conclude(const std::vector<uint>& result, const std::string& remark);
  /// Asks for the I/Os of the whole join, which has ended. `convention` is a sentence.
  void ask_for_ios(const std::vector<uint>& result, const std::string& convention);
  void step(const std::string& sentence);

  static std::string disk_page(uint id);
  static std::string memory_page(uint id);
  static std::string_view side_name(bool is_left) { return is_left ? "left" : "right"; }
  /// "(7 Ann)"
  static std::string describe(const Record& record);
  /// "page 3 (left relation, 4 records)"
  std::string describe_page(uint id);

  /// The page of memory in which `record` lies. This searches, so it is only for a drawing.
  uint page_of(const Record& record);
  std::size_t slot_of(const Record& record, uint mem_page);

  /// These draw a record where it lies in memory.
  void show_marked(const Record& record);
  void show_spent(const Record& record);
  void show_copied(const Record& record, uint to_mem_page);
  /// Draws the page `name` afresh.
  void show_page(const std::string& name, const Page& page, std::string_view side);
  void show_read(const PageRead& event);
  void show_flush(uint mem_page, uint id, const std::string& group);
  void show_memory_emptied(uint pages);
  /// Highlights one group of disk pages, or none.
  void show_active_group(const std::string& name);

  Config config_;
  const Disk& disk_;
  Mem& mem_;
  common::Drawing& drawing_;
  std::unordered_map<uint, std::string> owners_;  ///< Of disk pages, as a sentence names them.
  std::string active_group_;
  uint left_pages_ = 0;
  uint right_pages_ = 0;
  bool has_empty_relation_ = false;
  bool built_is_left_ = true;  ///< In PairMatched.
  std::string_view end_of_work_ = "The join has ended";

 private:
  /// Draws a relation, and returns its number of records.
  std::size_t show_relation(PageRange pages, std::string_view side);

  common::Trace& trace_;
  std::uint64_t pairs_ = 0;
};

}  // namespace ghj
