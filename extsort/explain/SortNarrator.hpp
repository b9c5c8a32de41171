#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "common/trace/Trace.hpp"
#include "extsort/Events.hpp"
#include "extsort/constants.hpp"

namespace extsort {

/// Turns the events of an ExtSortRange into the steps of a trace. Each sort is a scene.
class SortNarrator {
 public:
  SortNarrator(const Config& config, common::Trace& trace)
      : config_(config), trace_(trace), drawing_(trace.drawing()) {}

  /// From now on, value i is shown as `words[i]`. The list may change between sorts.
  void name_values(const std::vector<std::string>& words) { words_ = &words; }

  void on(const SortBegun& event);
  void on(const PassBegun& event);
  void on(const RunBegun& event);
  void on(const PageRead& event);
  void on(const BufferSorted& event);
  void on(const ValueAdmitted& event);
  void on(const ValueSelected& event);
  void on(const ValueMerged& event);
  void on(const PageWritten& event);
  void on(const SortEnded& event);

  /// At the end of the input: if there was no sort, shows `pages` and says so.
  void conclude(const Pages& pages);

 private:
  /// Begins a scene, and returns a sentence on what it holds.
  std::string show_input(const Pages& pages);
  /// Asks what the pass that begins makes of `inputs` pages or runs, taken `at_once`.
  void ask_about_pass(const PassBegun& event, std::size_t inputs, std::size_t at_once);
  void ask_for_the_least(int value);
  void begin_next_selected_run();
  /// The number of the run that a disk page is read from, and the name of the run being written.
  std::size_t input_run(std::size_t page) const;
  std::string output_run() const;
  std::string text_of(int value) const;
  /// What a question has to say of it, after a space.
  std::string_view order_of_values() const;
  std::string values_of(const Page& page) const;
  void step(const std::string& sentence);

  Config config_;
  common::Trace& trace_;
  common::Drawing& drawing_;
  const std::vector<std::string>* words_ = nullptr;
  bool has_sorted_ = false;

  struct InputPage {
    std::vector<int> values;
    std::size_t taken = 0;
  };

  /// Of the sort under way.
  struct SortProgress {
    std::size_t pages = 0;
    std::size_t stage = 0;  ///< 0 is the input, and n is pass n - 1.
    /// The page after each finished run, of the pass before and of this one.
    std::vector<std::size_t> old_run_ends;
    std::vector<std::size_t> run_ends;
    std::map<std::size_t, InputPage> inputs;  ///< By buffer page.
    /// The current set of replacement selection. `this_run` is right only while the drawing
    /// records.
    std::vector<int> this_run;
    std::vector<int> next_run;
    std::string last_selected;  ///< Empty before the first.
    std::uint64_t reads = 0;
    std::uint64_t writes = 0;
  } sort_;
};

}  // namespace extsort
