#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>

#include "common/trace/Trace.hpp"
#include "extsort/Events.hpp"
#include "extsort/constants.hpp"

namespace extsort {

/// Turns the events of an ExtSortRange into the steps of a trace. Each sort is a scene.
class Narrator {
 public:
  Narrator(const Config& config, common::Trace& trace)
      : config_(config), trace_(trace), drawing_(trace.drawing()) {}

  void on(const SortBegun& event);
  void on(const PassBegun& event);
  void on(const RunBegun& event);
  void on(const PageRead& event);
  void on(const BufferSorted& event);
  void on(const ValueMerged& event);
  void on(const PageWritten& event);
  void on(const SortEnded& event);

  /// At the end of the input: if there was no sort, shows `pages` and says so.
  void conclude(const Pages& pages);

 private:
  /// Begins a scene, and returns a sentence on what it holds.
  std::string show_input(const Pages& pages);
  void step(const std::string& sentence);

  Config config_;
  common::Trace& trace_;
  common::Drawing& drawing_;
  bool has_sorted_ = false;

  /// Of the sort under way.
  struct Progress {
    std::size_t pages = 0;
    std::size_t stage = 0;  ///< 0 is the input, and n is pass n - 1.
    std::size_t old_run_pages = 0;
    std::size_t run_pages = 0;
    std::unordered_map<std::size_t, std::size_t> merged;  ///< Values taken from each input page.
    std::uint64_t reads = 0;
    std::uint64_t writes = 0;
  } sort_;
};

}  // namespace extsort
