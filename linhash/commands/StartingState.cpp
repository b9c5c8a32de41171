#include "linhash/commands/StartingState.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "common/bytes/Ascii.hpp"
#include "common/trace/Phrases.hpp"
#include "linhash/ExtendibleHashIdx.hpp"
#include "linhash/LinHashIdx.hpp"
#include "linhash/StaticHashIdx.hpp"
#include "linhash/commands/BinaryKeys.hpp"

namespace linhash {
namespace {

using common::concat;
using common::counted;

/// Checks a picture against the rules of its scheme: first its shape, then its keys.
class StateBuilder {
 public:
  StateBuilder(const Picture& picture, CourseOptions& options)
      : picture_(picture), options_(options), config_(options.config), state_(options.start) {}

  void build() {
    if (options_.has_scheme && options_.scheme != picture_.scheme) {
      refuse("this index is not of the --scheme that is given");
    }
    options_.scheme = picture_.scheme;
    options_.check();
    if (picture_.scheme == PromptScheme::kLinear) {
      read_linear_shape();
      read_keys<LinHashIdx>();
    } else if (picture_.scheme == PromptScheme::kStatic) {
      read_static_shape();
      read_keys<StaticHashIdx>();
    } else {
      read_directory();
      read_initial_depth();
      read_keys<ExtendibleHashIdx>();
    }
  }

 private:
  using Row = Picture::Row;

  void read_static_shape() {
    const std::size_t count = picture_.rows.size();
    set_initial_buckets(count);
    for (std::size_t bucket = 0; bucket < count; ++bucket) {
      check_labels(bucket, {bucket_label(bucket, count, config_)});
      add_chain(bucket, picture_.rows[bucket]);
    }
  }

  void read_linear_shape() {
    const std::size_t count = picture_.rows.size();
    const std::size_t next = position_of_arrow();
    const std::size_t round_size = count - next;
    if (next >= round_size || low_bits(round_size, picture_.level) != 0) {
      refuse(concat("no index has ", counted(count, "bucket"), " at level ", picture_.level,
                    " with next = ", next,
                    ": it has N x 2^level + next, and next is below N x 2^level"));
    }
    set_initial_buckets(round_size >> picture_.level);
    state_.level = picture_.level;
    state_.next = next;
    const auto bits = static_cast<unsigned>(std::countr_zero(round_size));
    for (std::size_t bucket = 0; bucket < count; ++bucket) {
      if (!std::has_single_bit(round_size)) {
        check_labels(bucket, {bucket_label(bucket, count, config_)});
      } else if (next == 0) {
        check_labels(bucket, {binary(bucket, bits)});
      } else {
        check_labels(bucket, {binary(bucket, bits + 1), binary(bucket, bits)});
      }
      add_chain(bucket, picture_.rows[bucket]);
    }
  }

  std::size_t position_of_arrow() const {
    const auto& rows = picture_.rows;
    const auto has_arrow = [](const Row& row) { return row.has_arrow; };
    const auto first = std::find_if(rows.begin(), rows.end(), has_arrow);
    if (first == rows.end()) refuse("no --> marks the next bucket to split");
    const auto second = std::find_if(first + 1, rows.end(), has_arrow);
    if (second != rows.end()) refuse(*second, "a second --> appears, but only one bucket is next");
    return static_cast<std::size_t>(first - rows.begin());
  }

  void read_directory() {
    const unsigned depth = state_.global_depth = picture_.global_depth;
    const std::size_t slots = std::size_t{1} << depth;
    if (picture_.slots != slots || picture_.rows.size() != slots) {
      refuse(concat("a directory of global depth ", depth, " has ", counted(slots, "slot"),
                    ", not ", picture_.slots != slots ? picture_.slots : picture_.rows.size()));
    }
    std::vector<const Row*> owners(slots);  // The row with the bucket that each slot points to.
    for (std::size_t position = 0; position < slots; ++position) {
      check_labels(position, {bucket_label(position, slots, config_)});
      const Row& row = picture_.rows[position];
      const std::size_t slot = config_.leading_bits ? reversed_bits(position, depth) : position;
      check_slot(row, slot, owners[slot]);
      if (row.same_as) continue;
      const std::size_t stride = std::size_t{1} << row.local_depth;
      for (std::size_t other = slot; other < slots; other += stride) owners[other] = &row;
      add_chain(slot, row);
    }
  }

  /// `owner` is the earlier row whose bucket the slot has to point to, if there is one.
  void check_slot(const Row& row, std::size_t slot, const Row* owner) const {
    if (row.local_depth > picture_.global_depth) {
      refuse(row, concat("the local depth ", row.local_depth, " is above the global depth"));
    }
    if (owner != nullptr && row.same_as != owner->labels.front()) {
      refuse(row, concat("slot ", row.name(), " must be 'same as ", owner->name(),
                         "', since that bucket has local depth ", owner->local_depth, other_end()));
    }
    if (owner == nullptr && (row.same_as || slot >> row.local_depth != 0)) {
      refuse(row, concat("no bucket above has slot ", row.name(),
                         ", so it needs its own, of local depth ", std::bit_width(slot), " or more",
                         other_end()));
    }
  }

  /// A picture does not show the depth at which merging stops, but sets a bound to it.
  void read_initial_depth() {
    const auto [shallowest, deepest] = std::minmax_element(
        state_.chains.begin(), state_.chains.end(),
        [](const auto& a, const auto& b) { return a.local_depth < b.local_depth; });
    if (deepest->local_depth < state_.global_depth) {
      refuse("no bucket has the global depth, so the directory would have halved");
    }
    if (config_.initial_num_buckets <= std::size_t{1} << shallowest->local_depth) return;
    if (options_.has_buckets) {
      refuse(concat("an index that starts with --buckets ", config_.initial_num_buckets,
                    " has no bucket of local depth ", shallowest->local_depth));
    }
    config_.initial_num_buckets = 1;
  }

  void set_initial_buckets(std::size_t count) {
    if (options_.has_buckets && config_.initial_num_buckets != count) {
      refuse(concat("this index started with ", counted(count, "bucket"), ", not --buckets ",
                    config_.initial_num_buckets));
    }
    config_.initial_num_buckets = count;
  }

  /// The row at `position` may have any of the `right` labels, but no other.
  void check_labels(std::size_t position, std::vector<std::string> right) const {
    for (std::string& label : right) std::erase(label, ' ');
    const Row& row = picture_.rows[position];
    // Many books number the buckets in decimal.
    const auto is_right = [&](const std::string& label) {
      return std::ranges::count(right, label) > 0 || label == std::to_string(position);
    };
    if (picture_.rows.size() == 1 && row.labels.empty()) return;
    if (!row.labels.empty() && std::all_of(row.labels.begin(), row.labels.end(), is_right)) return;
    refuse(row, concat("with ", counted(picture_.rows.size(), "row"),
                       " in all, this one should have the label '", common::listed(right, as_is),
                       "', not '", common::printable(common::listed(row.labels, as_is)),
                       "'; is a row missing or out of order?"));
  }

  static const std::string& as_is(const std::string& label) { return label; }

  void add_chain(std::size_t bucket, const Row& row) {
    state_.chains.push_back({.bucket = bucket, .local_depth = row.local_depth});
    row_of_[bucket] = &row;
  }

  /// Fills the chains. An index of the same shape says where each key belongs.
  template <typename Index>
  void read_keys() {
    struct Listener {
      std::size_t bucket = 0;
      void on(const KeySought& event) { bucket = event.bucket; }
    } sought;
    const Index empty_index(config_, Observer(&sought), state_);
    for (IndexState::Chain& chain : state_.chains) {
      const Row& row = *row_of_[chain.bucket];
      for (const std::vector<std::string>& page : row.pages) {
        for (const std::string& token : page) {
          try {
            chain.keys.push_back(key_for(token));
            empty_index.search(chain.keys.back());
          } catch (const common::InputError& error) {
            refuse(row, error.what());
          }
          if (sought.bucket == chain.bucket) continue;
          refuse(row,
                 concat("the key ", common::printable(token), " is in bucket ", row.name(),
                        ", but belongs in bucket ", row_of_[sought.bucket]->name(), other_end()));
        }
      }
      check_pages(row);
      if (picture_.scheme == PromptScheme::kExtendible) check_overflow(row, chain.keys);
    }
  }

  std::string key_for(const std::string& token) {
    const std::string_view name = key_name(token, config_);
    if (!names_.emplace(name).second)
      throw key_error(name, "appears twice, but a key is stored once");
    if (config_.using_hash || name.size() < token.size()) return token;
    if (token.find(',') != std::string::npos) {
      throw key_error(token, "is not one key: put spaces between keys, not commas");
    }
    if (common::is_letter(token.front())) {
      throw key_error(token, "has no hash: write it as NAME=BITS, or give --string-keys");
    }
    return options_.binary_keys ? binary_key(token, config_) : token;
  }

  void check_pages(const Row& row) const {
    const std::size_t room = config_.max_bucket_size;
    for (const std::vector<std::string>& page : row.pages) {
      const bool is_last = &page == &row.pages.back();
      if (page.size() > room || (page.size() < room && !is_last)) {
        refuse(row, concat("bucket ", row.name(), " has a page of ", counted(page.size(), "key"),
                           page.size() < room ? " before an overflow page" : "",
                           ", but --bucket-size is ", room));
      }
    }
    if (row.pages.size() > 1 && row.pages.back().empty()) {
      refuse(row, concat("bucket ", row.name(), " has an empty overflow page"));
    }
  }

  void check_overflow(const Row& row, const std::vector<std::string>& keys) const {
    const auto bits_of = [this](const std::string& key) {
      const Hash hash = key_hash(key, config_);
      return config_.leading_bits ? reversed_bits(hash.value, hash.bits) : hash.value;
    };
    const auto differs = [&](const std::string& key) { return bits_of(key) != bits_of(keys[0]); };
    if (row.pages.size() > 1 && std::any_of(keys.begin(), keys.end(), differs)) {
      refuse(row, concat("bucket ", row.name(),
                         " has an overflow page, but its keys differ in their hashes, so it would "
                         "have split"));
    }
  }

  /// The end of a message on what would be right if the hashes were read from their other end.
  std::string other_end() const {
    const bool may_be_high = picture_.scheme == PromptScheme::kExtendible && !options_.has_bits;
    return may_be_high ? "; if hashes are read from the left, give --bits high" : "";
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw common::InputError(picture_.file, picture_.first_line, cause);
  }
  [[noreturn]] void refuse(const Row& row, const std::string& cause) const {
    throw common::InputError(picture_.file, row.line, cause);
  }

  const Picture& picture_;
  CourseOptions& options_;
  Config& config_;
  IndexState& state_;
  std::unordered_map<std::size_t, const Row*> row_of_;  ///< By bucket.
  std::unordered_set<std::string> names_;
};

}  // namespace

void start_from(const Picture& picture, CourseOptions& options) {
  StateBuilder(picture, options).build();
}

}  // namespace linhash
