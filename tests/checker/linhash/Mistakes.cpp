#include "tests/checker/linhash/Mistakes.hpp"

#include <cstdlib>
#include <utility>

#include "linhash/constants.hpp"

namespace checker {
namespace {

enum class IndexBug {
  kNumericOrder,
  kArrivalOrder,
  kDuplicateStored,
  kDuplicateInOverflow,
  kSplitOnNewPage,
  kSplitBeforeInsert,
  kSplitWhenFull,
  kSplitOnlyAtNext,
  kSplitsOverflowed,
  kNeverSplits,
  kSplitWhileSplitting,
  kNoSecondHash,
  kOverflowLost,
  kOverflowPageKept,
  kRoundNeverEnds,
  kRoundOfFixedLength,
  kOneKeyTooMany,
  kFixedBuckets,
  kFixedBucketSize,
  kAbsoluteValue,
};

constexpr std::pair<IndexBug, const char*> kAdvice[] = {
    {IndexBug::kNumericOrder,
     "a split redistributes the keys in numeric order. Sort them as strings, so 10 comes before 2"},
    {IndexBug::kArrivalOrder,
     "a split redistributes the keys in the order in which they lay. Sort them first, as strings"},
    {IndexBug::kDuplicateStored,
     "a duplicate is stored. A key that is already there changes nothing"},
    {IndexBug::kDuplicateInOverflow,
     "a duplicate is stored if the key is on an overflow page. Search the whole chain"},
    {IndexBug::kSplitOnNewPage,
     "a split comes only when an overflow page is made. Every key that lands on an overflow page, "
     "new or not, causes one"},
    {IndexBug::kSplitBeforeInsert,
     "the split comes before the key goes in. Insert first, then split"},
    {IndexBug::kSplitWhenFull,
     "a split comes when a bucket becomes full. It comes only when a key lands on an overflow "
     "page"},
    {IndexBug::kSplitOnlyAtNext,
     "a split comes only when bucket `next` overflows. An overflow in any bucket splits `next`"},
    {IndexBug::kSplitsOverflowed,
     "the bucket that overflowed is split. It is always bucket `next` that splits"},
    {IndexBug::kNeverSplits,
     "nothing splits. A key that lands on an overflow page splits bucket `next`"},
    {IndexBug::kSplitWhileSplitting,
     "an overflow during a split causes another split. Redistribute the keys with Bucket::insert, "
     "which splits nothing"},
    {IndexBug::kNoSecondHash,
     "a key goes to a bucket that has already split. If its hash is below `next`, hash it again at "
     "level + 1"},
    {IndexBug::kOverflowLost, "a split loses the keys on overflow pages. Gather the whole chain"},
    {IndexBug::kOverflowPageKept,
     "an empty overflow page stays after a split. Set overflowBucket back to nullptr"},
    {IndexBug::kRoundNeverEnds,
     "the round does not end. When `next` reaches INITIAL_NUM_BUCKETS * 2^level, it returns to 0 "
     "and `level` goes up"},
    {IndexBug::kRoundOfFixedLength,
     "every round ends after INITIAL_NUM_BUCKETS splits. It takes INITIAL_NUM_BUCKETS * 2^level"},
    {IndexBug::kOneKeyTooMany, "a page takes one key too many. It is full at MAX_BUCKET_SIZE keys"},
    {IndexBug::kFixedBuckets, "the number of buckets is hard-coded. Use INITIAL_NUM_BUCKETS"},
    {IndexBug::kFixedBucketSize, "the size of a bucket is hard-coded. Use MAX_BUCKET_SIZE"},
    {IndexBug::kAbsoluteValue,
     "a negative key is hashed without its sign. Take its non-negative remainder: -1 mod 4 is 3"},
};

/// Linear hashing with one bug.
class FaultyIndex {
 public:
  FaultyIndex(IndexBug bug, std::size_t buckets, std::size_t bucket_size)
      : bug_(bug),
        initial_buckets_(has(IndexBug::kFixedBuckets) ? linhash::INITIAL_NUM_BUCKETS : buckets),
        page_keys_(has(IndexBug::kFixedBucketSize)
                       ? linhash::MAX_BUCKET_SIZE
                       : bucket_size + (has(IndexBug::kOneKeyTooMany) ? 1 : 0)),
        chains_(initial_buckets_) {}

  void insert(const std::string& key) {
    const Words& keys = chains_[bucket_of(key)].keys;
    const auto place =
        static_cast<std::size_t>(std::find(keys.begin(), keys.end(), key) - keys.begin());
    const bool is_missed = has(IndexBug::kDuplicateStored) ||
                           (has(IndexBug::kDuplicateInOverflow) && place >= page_keys_);
    if (place < keys.size() && !is_missed) return;

    const bool splits = calls_for_split(bucket_of(key));
    if (splits && has(IndexBug::kSplitBeforeInsert)) split(next_);
    chains_[bucket_of(key)].keys.push_back(key);
    if (splits && !has(IndexBug::kSplitBeforeInsert)) {
      split(has(IndexBug::kSplitsOverflowed) ? bucket_of(key) : next_);
    }
  }

  std::string print() const {
    std::string text = concat("Level: ", level_, "\n");
    for (std::size_t bucket = 0; bucket < chains_.size(); ++bucket) {
      const FaultyChain& chain = chains_[bucket];
      text += bucket == next_ ? "--> " : "    ";
      for (std::size_t page = 0; page < pages_of(chain); ++page) {
        text += "| ";
        const std::size_t end = std::min((page + 1) * page_keys_, chain.keys.size());
        for (std::size_t i = page * page_keys_; i < end; ++i) text += chain.keys[i] + ' ';
        text += '|';
      }
      text += '\n';
    }
    return text + '\n';
  }

 private:
  struct FaultyChain {
    Words keys;
    std::size_t least_pages = 1;
  };

  /// Some bugs would split without end. The course's labels stop here too.
  static constexpr std::size_t kMaxBuckets = 256;

  bool has(IndexBug bug) const { return bug_ == bug; }
  std::size_t round_size() const { return initial_buckets_ << level_; }

  std::size_t pages_of(const FaultyChain& chain) const {
    return std::max(chain.least_pages, (chain.keys.size() + page_keys_ - 1) / page_keys_);
  }

  std::size_t remainder(const std::string& key, std::size_t modulus) const {
    const long long number = std::stoll(key);
    return static_cast<std::size_t>(has(IndexBug::kAbsoluteValue) ? std::abs(number) : number) %
           modulus;
  }

  std::size_t bucket_of(const std::string& key, bool is_splitting = false) const {
    const bool looks_again = is_splitting || !has(IndexBug::kNoSecondHash);
    const bool has_split = looks_again && remainder(key, round_size()) < next_;
    return remainder(key, has_split ? 2 * round_size() : round_size()) % chains_.size();
  }

  /// Whether one more key in this bucket does.
  bool calls_for_split(std::size_t bucket) const {
    const std::size_t keys = chains_[bucket].keys.size();
    if (has(IndexBug::kSplitWhenFull)) return keys + 1 >= page_keys_;
    if (has(IndexBug::kSplitOnNewPage) && keys % page_keys_ != 0) return false;
    if (has(IndexBug::kSplitOnlyAtNext) && bucket != next_) return false;
    return keys >= page_keys_ && !has(IndexBug::kNeverSplits);
  }

  void split(std::size_t bucket) {
    if (chains_.size() == kMaxBuckets || round_size() > kMaxBuckets) return;
    chains_.emplace_back();
    FaultyChain& old = chains_[bucket];
    if (has(IndexBug::kOverflowPageKept)) old.least_pages = pages_of(old);
    Words keys = std::exchange(old.keys, {});
    if (has(IndexBug::kOverflowLost)) keys.resize(std::min(keys.size(), page_keys_));
    if (!has(IndexBug::kArrivalOrder)) {
      std::sort(keys.begin(), keys.end(), [&](const std::string& a, const std::string& b) {
        return has(IndexBug::kNumericOrder) ? std::stoll(a) < std::stoll(b) : a < b;
      });
    }

    const std::size_t round = has(IndexBug::kRoundOfFixedLength) ? initial_buckets_ : round_size();
    if (++next_ == round && !has(IndexBug::kRoundNeverEnds)) {
      next_ = 0;
      ++level_;
    }
    for (const std::string& key : keys) {
      if (has(IndexBug::kSplitWhileSplitting)) {
        insert(key);
      } else {
        chains_[bucket_of(key, true)].keys.push_back(key);
      }
    }
  }

  IndexBug bug_;
  std::size_t initial_buckets_;
  std::size_t page_keys_;
  std::vector<FaultyChain> chains_;
  std::size_t next_ = 0;
  unsigned level_ = 0;
};

}  // namespace

std::vector<Mistake> hashing_mistakes() {
  std::vector<Mistake> mistakes;
  for (const auto& [bug, advice] : kAdvice) {
    mistakes.push_back({advice, [bug = bug](const TestInput& input) {
                          FaultyIndex index(bug, input.constants[0], input.constants[1]);
                          std::string output;
                          for (const std::string& token : input.tokens) {
                            if (token == "print") {
                              output += index.print();
                            } else {
                              index.insert(token);
                            }
                          }
                          return output;
                        }});
  }
  return mistakes;
}

}  // namespace checker
