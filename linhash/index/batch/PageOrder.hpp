#pragma once

#include <cstdint>
#include <functional>

#include "common/storage/Spool.hpp"

namespace linhash::index {

/// Empties `spool` in about the order of its records' localities, so that applying them sweeps over
/// the index once. Records of one key keep their order. `visit` gets them a block at a time, and
/// may change the localities.
///
/// One chunk is simply sorted. Several are each sorted and written out, cut at the same ranges of
/// locality; then the pieces of each range are read together and sorted again. There is one sweep
/// for up to 256 chunks. The memory taken is at most twice that of the spool, and two blocks.
void drain_in_page_order(
    common::Spool& spool, const common::Workspace& workspace,
    const std::function<std::uint32_t(const common::Spool::Record&)>& locality_of,
    const std::function<void(const common::Spool::Chunk&)>& visit);

}  // namespace linhash::index
