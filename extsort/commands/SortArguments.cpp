#include "extsort/commands/SortArguments.hpp"

#include <algorithm>
#include <optional>

#include "common/bytes/Ascii.hpp"
#include "extsort/files/keys/LineKey.hpp"

namespace extsort::files {

std::vector<std::string> rewrite_obsolete_arguments(
    common::Arguments arguments, const common::OptionParser& parser,
    const std::function<bool(const std::string&)>& is_file) {
  std::vector<std::string> words;
  const auto take = [&arguments] {
    const std::string& word = arguments.front();
    arguments = arguments.subspan(1);
    return word;
  };
  const auto next_is_a_key_end = [&arguments] {
    return !arguments.empty() && arguments[0].starts_with('-') && common::is_digit(arguments[0][1]);
  };
  while (!arguments.empty() && arguments[0] != "--") {
    const std::string word = take();
    if (word.starts_with('+') && LineKey::convert_obsolete_form(word.substr(1), {}) &&
        !is_file(word)) {
      std::optional<std::string> end;
      if (next_is_a_key_end()) end = take().substr(1);
      words.push_back("-k" + LineKey::convert_obsolete_form(word.substr(1), end).value_or(""));
      continue;
    }
    words.push_back(word);
    if (arguments.empty() || !parser.takes_next_word(word)) continue;
    const bool is_y = !word.starts_with("--") && word.ends_with('y');
    words.push_back(is_y && !std::ranges::all_of(arguments[0], common::is_digit) ? "0" : take());
  }
  words.insert(words.end(), arguments.begin(), arguments.end());
  return words;
}

}  // namespace extsort::files
