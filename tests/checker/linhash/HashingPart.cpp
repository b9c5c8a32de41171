// Part 1 of the assignment: LinHashIdx and Bucket.

#include <sstream>

#include "common/keys/Random.hpp"
#include "linhash/LinHashIdx.hpp"
#include "tests/checker/engine/PromptPart.hpp"
#include "tests/checker/engine/System.hpp"
#include "tests/checker/linhash/Mistakes.hpp"

namespace checker {
namespace {

/// The handout's come first. No case reaches 256 buckets, where the starter code's print() gives
/// up.
const std::vector<std::vector<unsigned>> kHashingConstants = {
    {4, 2}, {1, 1}, {1, 2}, {2, 3}, {8, 4}};

enum class Keys { kDistinct, kRepeating };

/// `count` keys from `least` up, `step` apart at least, with a print after every few, since a later
/// split may hide what an earlier one did.
Words random_keys(common::Random& random, Keys keys, unsigned count, int least, int step) {
  Words tokens;
  for (unsigned made = 0; made < count;) {
    const std::string key = concat(least + step * static_cast<int>(random.below(2 * count + 10)));
    if (keys == Keys::kDistinct && std::count(tokens.begin(), tokens.end(), key) > 0) continue;
    tokens.push_back(key);
    if (++made % 6 == 0 || made == count) tokens.emplace_back("print");
  }
  return tokens;
}

/// Keys that overflow bucket 0 and stay together in a split, in an order that is neither that of
/// numbers nor that of strings.
Words crowd(unsigned buckets, unsigned bucket_size) {
  Words tokens;
  for (unsigned i = 0; i <= bucket_size; ++i) {
    tokens.push_back(concat(4 * buckets * (i == 0 ? 2 : i == 1 ? 25 : i + 1)));
  }
  return tokens + Words{"print"};
}

/// Distinct keys that are not negative, which is all that other constants have to change.
Case case_of_sizes(const std::vector<unsigned>& constants) {
  const unsigned buckets = constants[0];
  const unsigned size = constants[1];
  const unsigned room = buckets * size;
  common::Random random(buckets * 100 + size);
  return {concat(buckets, buckets == 1 ? "_bucket_of_" : "_buckets_of_", size),
          {{constants, {"print", "1", "print"}},
           {constants, crowd(buckets, size) + Words{concat(4 * buckets), "print"}},
           {constants, random_keys(random, Keys::kDistinct, room + 3, 0, 1)},
           {constants,
            random_keys(random, Keys::kDistinct, 2 * size + 6, 1, static_cast<int>(buckets))},
           {constants, random_keys(random, Keys::kDistinct, std::min(5 * room + 10, 100U), 0, 1)}}};
}

/// What the easy cases try one by one, with every set of constants.
Case mixed_keys() {
  Case made{"mixed_keys"};
  common::Random random(1);
  for (const std::vector<unsigned>& constants : kHashingConstants) {
    const unsigned room = constants[0] * constants[1];
    const Words crowded = crowd(constants[0], constants[1]);
    for (const Words& tokens :
         {crowded + crowded, random_keys(random, Keys::kRepeating, 3 * room + 12, 0, 1),
          random_keys(random, Keys::kRepeating, room + 8, -static_cast<int>(room) - 13, 1) +
              Words{"2147483647", "-2147483648", "print"}}) {
      made.inputs.push_back({constants, tokens});
    }
  }
  return made;
}

std::string negative_key(const Words& tokens) {
  if (!contains(joined(tokens, " "), "-")) return "";
  return "a negative key goes astray. In C++, -1 % 4 is -1, so keep the hash unsigned";
}

std::string duplicate_key(const Words& tokens) {
  if (!has_repeated_number(tokens)) return "";
  return "a duplicate is mishandled. Look for the key in the whole chain of its bucket, which may "
         "have split; if it is there, change nothing and split nothing";
}

class HashingPart : public PromptPart {
 public:
  Recipe recipe() const override {
    return {.usage = "make check-linhash DIR=path/to/folder",
            .standard = 17,
            .folder = "linhash",
            .handed_in = {"LinHashIdx", "Bucket"},
            .supplied = {"constants"},
            .required =
                "The course calls LinHashIdx(), insert(std::string) and print(), which "
                "must be public and in no namespace.",
            .constants = {"INITIAL_NUM_BUCKETS", "MAX_BUCKET_SIZE"}};
  }

  std::vector<Case> cases() const override {
    // Before order_in_a_split, the keys rise both as numbers and as strings.
    const auto easy = [](const char* name, const char* keys) {
      Words tokens = {"print"};
      for (const std::string& key : split(keys, ' ')) tokens.insert(tokens.end(), {key, "print"});
      return Case{name, {{kHashingConstants[0], tokens}}};
    };
    std::vector<Case> all = {easy("empty_index", ""),
                             easy("one_key_in_each_bucket", "10 11 12 13"),
                             easy("full_buckets", "10 11 14 15"),
                             easy("first_overflow", "13 17 21"),
                             easy("split_moves_keys", "12 16 20"),
                             easy("insert_after_a_split", "13 17 21 24 28"),
                             easy("long_chain", "11 15 19 23 27"),
                             easy("next_level", "11 15 19 23 27 31 35 39 43"),
                             easy("order_in_a_split", "8 104 16"),
                             easy("duplicates", "13 13 17 21 21 13"),
                             easy("negative_keys", "-1 -2 -4 -7 -8")};
    for (const auto& constants : kHashingConstants) all.push_back(case_of_sizes(constants));
    all.push_back(mixed_keys());
    return all;
  }

  std::string explaining_command(const TestInput& input) const override {
    return concat("echo ", show(input), " | ", typed_build_path("linhash.exe"),
                  " --explain --buckets ", input.constants[0], " --bucket-size ",
                  input.constants[1]);
  }

 protected:
  std::string right_output(const TestInput& input) const override {
    linhash::LinHashIdx index(
        {.initial_num_buckets = input.constants[0], .max_bucket_size = input.constants[1]});
    std::ostringstream out;
    for (const std::string& token : input.tokens) {
      if (token == "print") {
        index.print(out);
      } else {
        index.insert(token);
      }
    }
    return out.str();
  }

  std::vector<Mistake> known_mistakes() const override { return hashing_mistakes(); }

  std::string as_modelled(const std::string& output) const override {
    constexpr std::size_t kArrowWidth = 4;
    std::string text;
    for (std::string& line : split(output)) {
      const std::size_t pages = line.find('|');
      if (pages != std::string::npos && pages > kArrowWidth) {
        line.erase(kArrowWidth, pages - kArrowWidth);
      }
      text += line + '\n';
    }
    return text;
  }

  std::size_t extent_of(const std::string& output) const override {
    std::size_t most = 0;
    std::size_t buckets = 0;
    for (const std::string& line : split(output)) {
      buckets = is_bucket(line) ? buckets + 1 : 0;
      most = std::max(most, buckets);
    }
    return most;
  }

  bool could_print(const std::string& line) const override {
    return line.empty() || line.starts_with("Level: ") || is_bucket(line);
  }

  std::vector<Hazard> hazards() const override { return {negative_key, duplicate_key}; }

  std::string guess_from_breakdown(const Execution& run) const override {
    if (!run.breakdown.starts_with("insert()") || !run.may_be_bad_index) return "";
    return "a key may be sent to a bucket that is not there. Only bucket `next` splits, the new "
           "bucket is added first, and only a hash below `next` is taken again at level + 1";
  }

  std::string guess_from_output(const Trial& failure) const override {
    const std::string right = as_modelled(failure.verdict.right_output);
    const std::string found = as_modelled(failure.verdict.output);
    if (right == found) return "only the labels differ. Leave print() as the starter code has it";

    const auto keys_in = [](const std::string& output) {
      std::size_t keys = 0;
      for (const std::string& line : split(output)) keys += values_of(line).size();
      return keys;
    };
    if (keys_in(found) < keys_in(right)) return "a key is lost, when it is inserted or in a split";
    if (keys_in(found) > keys_in(right)) {
      return "a key is stored twice. A split empties the old bucket and its overflow pages first";
    }
    if (split(found).size() != split(right).size()) {
      return "the number of buckets is wrong. There are INITIAL_NUM_BUCKETS at first, and each key "
             "that lands on an overflow page adds one";
    }
    if (without_pages(found) != without_pages(right)) {
      return "`next` or `level` is wrong. Both start at 0, and each split adds 1 to `next`; at "
             "INITIAL_NUM_BUCKETS * 2^level it returns to 0, and `level` goes up";
    }
    const auto [right_line, found_line] = wrong_lines(failure.verdict);
    const Words right_keys = values_of(right_line);
    const Words keys = values_of(found_line);
    if (std::is_permutation(keys.begin(), keys.end(), right_keys.begin(), right_keys.end())) {
      return "a bucket has the right keys in the wrong places. A key goes to the end of the chain, "
             "a page takes MAX_BUCKET_SIZE, and a split redistributes keys sorted as strings";
    }
    return "a key is in the wrong bucket. With R = INITIAL_NUM_BUCKETS * 2^level, it belongs in "
           "key mod R, or in key mod 2R if that bucket has split or is splitting";
  }

 private:
  static bool is_bucket(const std::string& line) {
    return (line.starts_with("    ") || line.starts_with("--> ")) && contains(line, "|");
  }

  static std::string without_pages(const std::string& output) {
    std::string text;
    for (const std::string& line : split(output)) text += line.substr(0, line.find('|')) + '\n';
    return text;
  }
};

}  // namespace

std::unique_ptr<Part> make_part() { return std::make_unique<HashingPart>(); }

}  // namespace checker
