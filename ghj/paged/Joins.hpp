#pragma once

#include "ghj/paged/File.hpp"

// SELECT R.b, S.b FROM R, S WHERE R.a = S.a, three ways, on a file as Layout.hpp describes it.
//
// Each join writes the result, packed, right after S, and returns its number of tuples. It holds
// its pages in `buffer`, which has `numFrames` frames at any alignment, and stays within the
// limits of Limits.hpp. Sizes that those refuse throw common::UsageError before any I/O.
//
// The course promises distinct keys. Without that, a join gives the exact result or throws
// common::InputError: for a key that it meets twice in R, or a result of more than P_R pages.

namespace ghj::paged {

using JoinFunction = int(File& file, int numPagesR, int numPagesS, char* buffer, int numFrames);

int block_nested_loop_join(File& file, int numPagesR, int numPagesS, char* buffer, int numFrames);
int sort_merge_join(File& file, int numPagesR, int numPagesS, char* buffer, int numFrames);
int hash_join(File& file, int numPagesR, int numPagesS, char* buffer, int numFrames);

}  // namespace ghj::paged
