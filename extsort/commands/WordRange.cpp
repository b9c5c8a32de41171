#include "extsort/commands/WordRange.hpp"

#include <algorithm>
#include <ostream>
#include <streambuf>

#include "common/Error.hpp"
#include "common/bytes/Ascii.hpp"

namespace extsort {
namespace {

/// Passes each line on to `out` as soon as it is whole, with words for the ranks in a row of pages.
class RanksToWords : private std::streambuf {
 public:
  RanksToWords(const std::vector<std::string>& dictionary, std::ostream& out)
      : dictionary_(dictionary), out_(out), stream_(this) {
    stream_.exceptions(std::ios::badbit);
  }

  std::ostream& stream() { return stream_; }

 private:
  int_type overflow(int_type c) override {
    line_ += traits_type::to_char_type(c);
    if (c != '\n') return c;
    out_ << (line_.starts_with('|') ? with_words(line_) : line_);
    line_.clear();
    return c;
  }

  std::string with_words(std::string_view row) const {
    std::string text;
    while (!row.empty()) {
      const std::string rank(common::take_digits(row));
      if (!rank.empty()) text += dictionary_[std::stoul(rank)];
      text += row.front();  // The row ends in a line break, so something follows each rank.
      row.remove_prefix(1);
    }
    return text;
  }

  const std::vector<std::string>& dictionary_;
  std::ostream& out_;
  std::ostream stream_;
  std::string line_;
};

}  // namespace

void WordRange::load(std::string_view word) {
  if (word.find(',') != std::string_view::npos) {
    throw common::InputError("[" + common::printable(word).append(
                                       "] is not one word: put spaces between words, not commas"));
  }
  new_words_.emplace_back(word);
}

void WordRange::print(std::ostream& out) {
  append_new_words();
  range_.print(RanksToWords(dictionary_, out).stream());
}

void WordRange::extMergeSort(std::ostream& out) {
  append_new_words();
  range_.extMergeSort(RanksToWords(dictionary_, out).stream());
}

const Pages& WordRange::pages() {
  append_new_words();
  return range_.pages();
}

void WordRange::append_new_words() {
  if (new_words_.empty()) return;
  std::vector<std::string> words;
  for (const auto& page : range_.pages()) {
    for (const int rank : page->getData()) {
      words.push_back(dictionary_[static_cast<std::size_t>(rank)]);
    }
  }
  words.insert(words.end(), new_words_.begin(), new_words_.end());
  new_words_.clear();

  dictionary_ = words;
  std::sort(dictionary_.begin(), dictionary_.end());
  dictionary_.erase(std::unique(dictionary_.begin(), dictionary_.end()), dictionary_.end());

  earlier_reads_ = pageReads();
  earlier_writes_ = pageWrites();
  range_ = ExtSortRange(config_, observer_);
  for (const std::string& word : words) {
    const auto place = std::lower_bound(dictionary_.begin(), dictionary_.end(), word);
    range_.load(static_cast<int>(place - dictionary_.begin()));
  }
}

}  // namespace extsort
