#pragma once

#include <cstdint>

#include "linhash/index/batch/Batch.hpp"

namespace linhash::index {

/// Applies a batch of requests to remove, and returns how many found nothing.
///
/// Finding a value takes a pass over its key's chain. A *hot* key, one with a long chain, would get
/// a pass for every few requests. So its further requests are deferred. In the end its values move
/// to a temporary index, by their own hashes; the requests are applied there, in page order; and
/// what is left moves back. `workspace` is the batch's.
std::uint64_t remove_all(Batch& requests, Index& index, const common::StoreWorkspace& workspace);

}  // namespace linhash::index
