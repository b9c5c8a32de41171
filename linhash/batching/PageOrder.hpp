#pragma once

#include <functional>

#include "linhash/batching/RecordOrder.hpp"
#include "linhash/batching/Spool.hpp"

namespace linhash::batching {

/// Empties `spool` in about the order of its records' localities, so that applying them sweeps over
/// a file once. Records of one locality keep their order. `visit` gets them a block at a time, with
/// their localities for tags. It may change what `locality_of` gives: that is called from several
/// threads at once, but never during a visit.
///
/// One chunk is sorted in memory. Several are each sorted and written out, cut at the same ranges
/// of locality; then the pieces of each range are read together and sorted again. There is one
/// sweep for up to 256 chunks. The memory taken is at most twice that of the spool, and two blocks.
void drain_in_page_order(Spool& spool, const common::Workspace& workspace,
                         const LocalityOf& locality_of,
                         const std::function<void(const Spool::Chunk&)>& visit);

}  // namespace linhash::batching
