#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "linhash/batching/Spool.hpp"
#include "linhash/index/Index.hpp"

namespace linhash::index {

/// Looks up many keys, and visits their entries in the order of the keys. Returns the number of
/// keys that have none.
///
/// In that order each key would cost a page read, or at best several cache and TLB misses. So, as
/// in a radix join, the keys are first partitioned by their place in the index. Each partition is
/// answered page by page, and its answers are buffered in the order of its keys. Then the keys are
/// scanned again, each taking its partition's next answer.
///
/// `readers` are the same index, once for each thread. Keys whose answers are too far above the
/// average to fit in `memory_bytes` are looked up one by one. `on_progress` is told, from any
/// thread, of further keys that are done. `keys` lie in a Region, and are used up.
std::uint64_t look_up(std::span<Index* const> readers, const batching::Spool::Chunk& keys,
                      std::size_t memory_bytes, const Index::EntryVisitor& visit,
                      const std::function<void(std::uint64_t)>& on_progress);

}  // namespace linhash::index
