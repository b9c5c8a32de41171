#pragma once

// For comparing `sort` with the installed GNU sort. The inputs here are sorted alike by every
// version of that from 8.32 on; versions_test.cpp has those that are not.

#include <gtest/gtest.h>

#include "common/Error.hpp"
#include "common/bytes/Ascii.hpp"
#include "common/keys/Random.hpp"
#include "tests/support/Assertions.hpp"

namespace test {

inline const Words kSort = {"externalMergeSort.exe", "sort"};

/// Makes awkward lines and options from a seed.
class Generator {
 public:
  explicit Generator(std::uint64_t seed) : random_(seed) {}

  std::string lines(std::size_t count, char terminator) {
    std::string text;
    Words earlier = {""};
    while (count-- > 0) {
      std::string line = one_in(4) ? pick(earlier) : "";
      if (line.size() > 2000) line.clear();
      for (std::uint64_t parts = random_.below(6); parts > 0; --parts) {
        line += part();
        line += pick({"", " ", " ", "  ", "\t", ",", ",", ".",
                      terminator == '\n' ? std::string(1, '\0') : "\n"});
      }
      earlier.push_back(line);
      text += line + terminator;
    }
    if (!text.empty() && one_in(3)) text.pop_back();
    // Versions of GNU sort differ in what -V makes of zeros, NULs and names that start with a dot.
    for (std::size_t at = 0; orders_versions_ && at < text.size(); ++at) {
      if (text[at] == '0' || (text[at] == '\0' && terminator != '\0')) text[at] = '3';
      if (text[at] == '.' && !common::is_digit(text[at + 1])) text[at] = '_';
    }
    return text;
  }

  /// Call it before `lines`.
  Words options() {
    Words options;
    for (const char letter : letters()) options.push_back({'-', letter});
    for (const char* flag : {"-s", "-u", "-z", "-t,"}) {
      if (one_in(4)) options.emplace_back(flag);
    }
    for (std::uint64_t keys = random_.below(4); keys > 0; --keys) {
      std::string key = "-k" + position(1) + letters();
      if (!one_in(3)) key.append(",").append(position(0)).append(one_in(5) ? "b" : "");
      options.push_back(key);
    }
    return options;
  }

  Words limits() {
    return {"-S", pick({"64K", "64K", "300K", "50M"}), "--parallel", pick({"1", "2", "4"})};
  }

 private:
  bool one_in(std::uint64_t n) { return random_.below(n) == 0; }
  std::string pick(const Words& words) { return words[random_.below(words.size())]; }

  std::string from(std::string_view alphabet, std::uint64_t most) {
    std::string text(random_.below(most + 1), ' ');
    for (char& c : text) c = alphabet[random_.below(alphabet.size())];
    return text;
  }

  std::string part() {
    switch (random_.below(6)) {
      case 0:
        return pick({"", "-", "+"}) + from("0123456789", 18);
      case 1:
        return pick({"", "-"}) + from("0019", 3) + '.' + from("0019", 3) +
               pick({"", "", "K", "k", "M", "m", "Y", "e3", "e-2", "e9999"});
      case 2:
        return pick({"jan", "FEB", "Dec", "marx", "ma", "inf", "-inf", "0x1F", "-0", ".", "..",
                     ".tar.gz", "~", "1e-4940"});
      case 3:
        return from("ab.~01A-_", 7);
      case 4:
        return from("aAbB\x01\x02\r\x7F\xC3\xFF", 4);
      default:
        return one_in(8) ? pick({"", "-", "0."}) +
                               std::string(random_.below(300), pick({"0", "7"})[0]) + "1"
                         : from("12", 2);
    }
  }

  std::string position(std::uint64_t least_character) {
    std::string text = std::to_string(1 + random_.below(4));
    if (one_in(3)) text.append(".").append(std::to_string(least_character + random_.below(4)));
    return text;
  }

  std::string letters() {
    std::string text = pick({"", "", "", "n", "n", "g", "h", "M", "V", "V", "d", "i", "di", "Vd"});
    orders_versions_ = orders_versions_ || text.starts_with('V');
    for (const char letter : {'b', 'f', 'r'}) {
      if (one_in(5)) text += letter;
    }
    return text;
  }

  common::Random random_;
  bool orders_versions_ = false;
};

class AgainstGnu : public testing::Test {
 protected:
  void SetUp() override {
    if (!contains(run({"sort", "--version"}).out, "GNU coreutils"))
      GTEST_SKIP() << "GNU sort is not installed as `sort`, so there is nothing to compare with";
  }

  static char terminator(const Words& options) {
    return std::count(options.begin(), options.end(), "-z") > 0 ? '\0' : '\n';
  }

  /// Runs both, expects the same, and returns ours.
  static Outcome expect_same(const Words& arguments, const Words& limits) {
    Outcome gnu = run(Words{"sort"} + arguments);
    if (!gnu.err.empty()) gnu.err = common::escape_controls(gnu.err.substr(0, gnu.err.size() - 1));
    Outcome ours = run(kSort + arguments + limits + Words{"--stats"});
    EXPECT_TRUE(ours.status == gnu.status && ours.out == gnu.out && ours.err.starts_with(gnu.err))
        << testing::PrintToString(arguments + limits) << ": " << ours.err << gnu.err;
    return ours;
  }

  TempDir dir_;
};

}  // namespace test
