#pragma once

#include <cstddef>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include "extsort/ExtSortRange.hpp"

namespace extsort {

/// An ExtSortRange for words, in the order of their bytes. The range gets each word's rank among
/// the words, and what it prints is turned back into words.
class WordRange {
 public:
  WordRange(const Config& config, const Observer& observer)
      : config_(config), observer_(observer), range_(config, observer) {}

  /// Throws common::InputError if `word` has a comma, and so is probably several.
  void load(std::string_view word);
  void print(std::ostream& out);
  void extMergeSort(std::ostream& out);

  /// The word for each value in `pages()` and in the events.
  const std::vector<std::string>& dictionary() const { return dictionary_; }
  const Pages& pages();
  std::size_t pageReads() const { return earlier_reads_ + range_.pageReads(); }
  std::size_t pageWrites() const { return earlier_writes_ + range_.pageWrites(); }

 private:
  /// New words change the ranks, so the range is loaded afresh, with those words at its end.
  void append_new_words();

  Config config_;
  Observer observer_;
  ExtSortRange range_;
  std::vector<std::string> dictionary_;  ///< In order, and without repeats.
  std::vector<std::string> new_words_;
  std::size_t earlier_reads_ = 0;
  std::size_t earlier_writes_ = 0;
};

}  // namespace extsort
