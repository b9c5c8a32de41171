#pragma once

#include "../Varied.hpp"

constexpr unsigned int BITSET_LEN = 8;
constexpr bool USING_HASH = false;
COURSE_CONSTANT(unsigned, INITIAL_NUM_BUCKETS, 0);
COURSE_CONSTANT(unsigned, MAX_BUCKET_SIZE, 1);
