// Each scheme and rule of the hashing prompt, against a model that shares no code with it.

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <sstream>
#include <utility>

#include "common/keys/Random.hpp"
#include "linhash/ExtendibleHashIdx.hpp"
#include "linhash/LinHashIdx.hpp"
#include "linhash/StaticHashIdx.hpp"

namespace test {
namespace {

using SplitKind = linhash::SplitRule::Kind;

struct ModelKey {
  std::string token;
  std::string name;
  long long hash;

  bool operator==(const ModelKey& other) const { return name == other.name; }
};
using ModelKeys = std::vector<ModelKey>;

long long floor_mod(long long number, std::size_t divisor) {
  const auto signed_divisor = static_cast<long long>(divisor);
  return (number % signed_divisor + signed_divisor) % signed_divisor;
}

std::string digits_of(long long number, std::size_t width) {
  return width == 0 ? "" : digits_of(number >> 1, width - 1) + ((number & 1) != 0 ? "1" : "0");
}

std::string model_pages(const ModelKeys& keys, std::size_t page_size) {
  std::string text = "| ";
  for (std::size_t i = 0; i < keys.size(); ++i) {
    text += (i > 0 && i % page_size == 0 ? "|| " : "") + keys[i].name + " ";
  }
  return text + "|\n";
}

/// Knows only its buckets: the level and `next` follow from how many there are.
class LinearModel {
 public:
  explicit LinearModel(const linhash::Config& config, bool grows = true)
      : config_(config), grows_(grows), buckets_(config.initial_num_buckets) {}

  bool has(const ModelKey& key) { return std::ranges::count(home(key), key) > 0; }

  void insert(const ModelKey& key) {
    if (has(key)) return;
    const std::size_t before = home(key).size();
    const std::size_t size = config_.max_bucket_size;
    const linhash::SplitRule& rule = config_.split_rule;
    home(key).push_back(key);
    ++keys_;
    if (!grows_) return;
    if (rule.kind == SplitKind::kOverflow && before >= size) split();
    if (rule.kind == SplitKind::kNewPage && before > 0 && before % size == 0) split();
    if (rule.kind == SplitKind::kEvery && ++since_split_ == rule.period) split();
    const auto percent = static_cast<std::size_t>(std::lround(rule.max_load * 100));
    while (rule.kind == SplitKind::kLoad && 100 * keys_ > percent * buckets_.size() * size) split();
  }

  void remove(const ModelKey& key) {
    if (std::erase(home(key), key) == 0) return;
    --keys_;
    while (buckets_.size() > config_.initial_num_buckets && buckets_.back().empty()) {
      buckets_.pop_back();
    }
  }

  std::string print() const {
    const std::size_t next = buckets_.size() - round();
    const std::size_t level =
        static_cast<unsigned>(std::bit_width(round() / config_.initial_num_buckets)) - 1;
    const std::size_t bits = static_cast<unsigned>(std::bit_width(round())) - 1;
    std::ostringstream out;
    out << (grows_ ? "Level: " + std::to_string(level) : "static hashing") << '\n';
    for (std::size_t i = 0; i < buckets_.size(); ++i) {
      const auto number = static_cast<long long>(i);
      out << (grows_ && i == next ? "--> " : "    ");
      if (!std::has_single_bit(round())) {
        out.width(static_cast<std::streamsize>(std::to_string(buckets_.size() - 1).size()));
        out << i;
      } else {
        if (next > 0) out << digits_of(number, bits + 1) << ' ';
        out << (i < round() ? digits_of(number, bits) : std::string(bits, ' '));
        if (!grows_ && bits == 0) out << '0';
      }
      out << ' ' << model_pages(buckets_[i], config_.max_bucket_size);
    }
    return out.str() + '\n';
  }

 private:
  std::size_t round() const {
    return config_.initial_num_buckets *
           std::bit_floor(buckets_.size() / config_.initial_num_buckets);
  }
  ModelKeys& home(const ModelKey& key) {
    const auto wide = static_cast<std::size_t>(floor_mod(key.hash, 2 * round()));
    return buckets_[wide < buckets_.size() ? wide : wide - round()];
  }
  void split() {
    ModelKeys keys = std::exchange(buckets_[buckets_.size() - round()], {});
    std::ranges::sort(keys, {}, &ModelKey::name);
    buckets_.emplace_back();
    for (const ModelKey& key : keys) home(key).push_back(key);
    since_split_ = 0;
  }

  linhash::Config config_;
  bool grows_;
  std::vector<ModelKeys> buckets_;
  std::size_t keys_ = 0;
  std::size_t since_split_ = 0;
};

/// Has no directory: a bucket is filed under the digits that its keys share, in reading order.
class ExtendibleModel {
 public:
  explicit ExtendibleModel(const linhash::Config& config)
      : config_(config),
        least_depth_(static_cast<unsigned>(std::bit_width(config.initial_num_buckets)) - 1) {
    for (int i = 0; i < 1 << least_depth_; ++i) buckets_[digits_of(i, least_depth_)];
  }

  bool has(const ModelKey& key) { return std::ranges::count(buckets_[home(path(key))], key) > 0; }

  void insert(const ModelKey& key) {
    if (has(key)) return;
    const std::string at = home(path(key));
    const auto alike = [&key](const ModelKey& other) { return other.hash == key.hash; };
    if (buckets_[at].size() < config_.max_bucket_size || std::ranges::all_of(buckets_[at], alike)) {
      return buckets_[at].push_back(key);
    }
    buckets_[at + "0"] = buckets_[at + "1"] = {};
    const auto full = buckets_.extract(at);
    for (const ModelKey& other : full.mapped()) buckets_[home(path(other))].push_back(other);
    insert(key);
  }

  void remove(const ModelKey& key) {
    std::string at = home(path(key));
    if (std::erase(buckets_[at], key) == 0) return;
    while (buckets_[at].empty() && at.size() > least_depth_) {
      const std::string parent = at.substr(0, at.size() - 1);
      const auto buddy = buckets_.extract(parent + (at.back() == '0' ? "1" : "0"));
      if (buddy.empty()) return;
      buckets_.erase(at);
      buckets_[at = parent] = buddy.mapped();
    }
  }

  std::string print() const {
    std::size_t depth = 0;
    for (const auto& [at, keys] : buckets_) depth = std::max(depth, at.size());
    std::ostringstream out;
    out << "extendible hashing, global depth " << depth << ", directory slots " << (1 << depth)
        << '\n';
    std::map<std::string, std::string> first_slots;
    for (int slot = 0; slot < 1 << depth; ++slot) {
      const std::string label = digits_of(slot, std::max<std::size_t>(depth, 1));
      const std::string at = home(as_read(label));
      out << "    " << label;
      if (first_slots.emplace(at, label).second) {
        out << " depth " << at.size() << ' '
            << model_pages(buckets_.at(at), config_.max_bucket_size);
      } else {
        out << " same as " << first_slots[at] << '\n';
      }
    }
    return out.str() + '\n';
  }

 private:
  std::string as_read(const std::string& digits) const {
    return config_.leading_bits ? digits : std::string(digits.rbegin(), digits.rend());
  }
  std::string path(const ModelKey& key) const {
    return as_read(digits_of(key.hash, config_.leading_bits ? config_.hash_bits : 9)) + "000";
  }
  std::string home(const std::string& digits) const {
    std::string at;
    while (!buckets_.contains(at)) at += digits.at(at.size());
    return at;
  }

  linhash::Config config_;
  std::size_t least_depth_;
  std::map<std::string, ModelKeys> buckets_;
};

/// Integers of both signs, and names with given hashes.
ModelKeys random_keys(const linhash::Config& config, common::Random& random) {
  ModelKeys keys;
  for (int i = 0; i < 150; ++i) {
    const auto number = static_cast<long long>(random.below(256)) - 128;
    const long long hash =
        config.hash_bits > 0 ? floor_mod(number, 1U << config.hash_bits) : number;
    if (i % 5 > 0) {
      keys.push_back({std::to_string(number), std::to_string(number), hash});
    } else {
      const std::string name = std::string("k") += std::to_string(i / 5);
      const std::string digits = digits_of(hash, config.hash_bits > 0 ? config.hash_bits : 7);
      keys.push_back({(name + "=").append(digits), name, std::stoll(digits, nullptr, 2)});
    }
  }
  return keys;
}

/// Grows the index, and then empties it.
template <typename Index, typename Model>
void expect_to_follow(Model model, const linhash::Config& config, common::Random& random) {
  Index index(config);
  const ModelKeys keys = random_keys(config, random);
  const std::size_t mixed_steps = 300;
  for (std::size_t step = 0; step < mixed_steps + keys.size(); ++step) {
    const ModelKey& key = keys[step < mixed_steps ? random.below(keys.size()) : step - mixed_steps];
    ASSERT_EQ(index.search(key.token), model.has(key)) << key.token;
    if (step < mixed_steps && random.below(4) > 0) {
      index.insert(key.token);
      model.insert(key);
    } else {
      ASSERT_EQ(index.remove(key.token), model.has(key)) << key.token;
      model.remove(key);
    }
    if (step % 15 < 14) continue;
    std::ostringstream out;
    index.print(out);
    ASSERT_EQ(out.str(), model.print()) << "after step " << step;
  }
}

linhash::Config random_config(common::Random& random) {
  return {.initial_num_buckets = 1 + random.below(8),
          .max_bucket_size = 1 + random.below(4),
          .hash_bits = static_cast<unsigned>(random.below(2) * (1 + random.below(7)))};
}

TEST(HashingModel, LinearUnderEachSplitRule) {
  common::Random random(15);
  for (const SplitKind kind :
       {SplitKind::kOverflow, SplitKind::kNewPage, SplitKind::kLoad, SplitKind::kEvery}) {
    for (int round = 0; round < 16; ++round) {
      linhash::Config config = random_config(random);
      config.split_rule = {kind, static_cast<double>(4 + random.below(10)) / 10,
                           1 + random.below(5)};
      expect_to_follow<linhash::LinHashIdx>(LinearModel(config), config, random);
    }
  }
}

TEST(HashingModel, Static) {
  common::Random random(16);
  for (std::size_t buckets = 1; buckets <= 16; ++buckets) {
    linhash::Config config = random_config(random);
    config.initial_num_buckets = buckets;
    expect_to_follow<linhash::StaticHashIdx>(LinearModel(config, false), config, random);
  }
}

TEST(HashingModel, ExtendibleFromEitherEnd) {
  common::Random random(17);
  for (int round = 0; round < 24; ++round) {
    linhash::Config config = random_config(random);
    config.initial_num_buckets = std::size_t{1} << random.below(4);
    config.leading_bits = config.hash_bits > 0 && round % 2 == 0;
    expect_to_follow<linhash::ExtendibleHashIdx>(ExtendibleModel(config), config, random);
  }
}

}  // namespace
}  // namespace test
