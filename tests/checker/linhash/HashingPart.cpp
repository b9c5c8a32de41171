// Part 1 of the assignment: LinHashIdx and Bucket.

#include <sstream>

#include "Toolchain.hpp"
#include "common/keys/Random.hpp"
#include "linhash/LinHashIdx.hpp"
#include "tests/checker/engine/PromptPart.hpp"
#include "tests/checker/linhash/Mistakes.hpp"

namespace checker {
namespace {

/// `count` keys from `least` up, `step` apart at least, with some duplicates and a print after
/// every few, since a later split may hide what an earlier one did.
Words random_keys(common::Random& random, unsigned count, int least, int step) {
  Words tokens;
  for (unsigned i = 1; i <= count; ++i) {
    tokens.push_back(concat(least + step * static_cast<int>(random.below(2 * count + 10))));
    if (i % 6 == 0 || i == count) tokens.emplace_back("print");
  }
  return tokens;
}

/// None of these reaches 256 buckets, where the starter code's print() gives up.
Case hashing_case(unsigned buckets, unsigned bucket_size) {
  Case made{concat(buckets, buckets == 1 ? "_bucket_of_" : "_buckets_of_", bucket_size)};
  const auto add = [&](const Words& tokens) {
    made.inputs.push_back({{buckets, bucket_size}, tokens});
  };
  add({"print", "1", "1", "print"});

  // Keys of bucket 0 that stay together in a split, in an order that is neither that of numbers
  // nor that of strings. They overflow, each comes again, and more follow.
  Words crowd;
  for (unsigned i = 0; i <= bucket_size; ++i) {
    crowd.push_back(concat(4 * buckets * (i == 0 ? 2 : i == 1 ? 25 : i + 1)));
  }
  add(crowd + Words{"print"} + crowd + Words{"print", concat(4 * buckets), "print"});

  common::Random random(buckets * 100 + bucket_size);
  const unsigned room = buckets * bucket_size;
  add(random_keys(random, room + 3, 0, 1));
  add(random_keys(random, 2 * bucket_size + 6, 1, static_cast<int>(buckets)));
  add(random_keys(random, std::min(6 * room + 12, 120U), 0, 1));
  add(random_keys(random, room + 8, -static_cast<int>(room) - 13, 1) +
      Words{"2147483647", "-2147483648", "print"});
  return made;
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
    return {hashing_case(4, 2), hashing_case(1, 1), hashing_case(1, 2), hashing_case(2, 3),
            hashing_case(8, 4)};
  }

  std::string explaining_command(const TestInput& input) const override {
    return concat("echo ", show(input), " | ", kProgramFolder, "/linhash.exe --explain --buckets ",
                  input.constants[0], " --bucket-size ", input.constants[1]);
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

  std::string guess(const Trial& failure) const override {
    // Negative keys come last in a case, so they are to blame if a failure needs them.
    if (contains(show(failure.input), "-")) {
      return "a negative key goes astray. In C++, -1 % 4 is -1, so keep the hash unsigned";
    }
    const std::string& breakdown = failure.run.breakdown;
    if (breakdown.starts_with("insert()") && failure.run.may_be_bad_index) {
      return "a key may be sent to a bucket that is not there. Only bucket `next` splits, the new "
             "bucket is added first, and only a hash below `next` is taken again at level + 1";
    }
    if (!breakdown.empty()) return "";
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
    const std::size_t line = failure.verdict.first_wrong_line.value_or(0);
    const Words right_keys = values_of(line_of(right, line));
    const Words keys = values_of(line_of(found, line));
    if (std::is_permutation(keys.begin(), keys.end(), right_keys.begin(), right_keys.end())) {
      return "a bucket has the right keys in the wrong places. A key goes to the end of the chain, "
             "a page takes MAX_BUCKET_SIZE, and a split redistributes keys sorted as strings";
    }
    return "a key is in the wrong bucket. With R = INITIAL_NUM_BUCKETS * 2^level, it belongs in "
           "key mod R, or in key mod 2R if that bucket has split or is splitting";
  }

 private:
  static std::string without_pages(const std::string& output) {
    std::string text;
    for (const std::string& line : split(output)) text += line.substr(0, line.find('|')) + '\n';
    return text;
  }
};

}  // namespace

std::unique_ptr<Part> make_part() { return std::make_unique<HashingPart>(); }

}  // namespace checker
