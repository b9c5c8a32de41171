#include <gtest/gtest.h>

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "common/Error.hpp"
#include "common/exercise/ProblemSet.hpp"
#include "common/exercise/Sampling.hpp"

namespace test {
namespace {

/// The numbers 0 to 99. Multiples of 10 lack the event, and those below 30 are easier.
common::ExerciseSource number_problems() {
  return {"Numbers", "a last digit", [](common::Random& random) -> std::optional<common::Exercise> {
            const std::uint64_t number = random.below(100);
            if (number % 10 == 0) return std::nullopt;
            return {{{.givens = std::to_string(number), .hardness = {number < 30 ? 1U : 2U}}}};
          }};
}

TEST(ProblemSet, FindsEveryProblemOfTheUsualHardnessAndNoMore) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    std::set<int> numbers;
    for (const common::Exercise& exercise : draw_problem_set(number_problems(), seed, 63)) {
      numbers.insert(std::stoi(exercise.problem.givens));
      EXPECT_FALSE(exercise.problem.givens.ends_with('0'));
    }
    EXPECT_EQ(numbers.size(), 63U);
    EXPECT_EQ(*numbers.begin(), 31);
  }
  EXPECT_THROW(draw_problem_set(number_problems(), 0, 64), common::UsageError);
}

TEST(ProblemSet, SamplesAreDistinctAndInRange) {
  common::Random random(1);
  const std::vector<std::uint64_t> numbers = common::draw_distinct(random, 4, 5, 8);
  EXPECT_EQ(std::set(numbers.begin(), numbers.end()), (std::set<std::uint64_t>{5, 6, 7, 8}));
  // A problem on words sorts their numbers.
  for (std::uint64_t word = 1; word < common::kSampleWords; ++word) {
    EXPECT_LT(common::sample_word(word - 1), common::sample_word(word));
  }
}

}  // namespace
}  // namespace test
