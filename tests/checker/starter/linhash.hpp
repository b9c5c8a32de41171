#pragma once

// The headers of part 1, as the starter code's main.cpp expects them.

#include "linhash/LinHashIdx.hpp"
#include "tests/checker/starter/Constant.hpp"

using linhash::BITSET_LEN, linhash::custom_hash, linhash::USING_HASH;
STARTER_CONSTANT(linhash, INITIAL_NUM_BUCKETS);
STARTER_CONSTANT(linhash, MAX_BUCKET_SIZE);

struct Bucket : linhash::Bucket {
  Bucket() : linhash::Bucket(::MAX_BUCKET_SIZE) {}
};

struct LinHashIdx : linhash::LinHashIdx {
  LinHashIdx()
      : linhash::LinHashIdx(linhash::Config{.initial_num_buckets = ::INITIAL_NUM_BUCKETS,
                                            .max_bucket_size = ::MAX_BUCKET_SIZE}) {}
};
