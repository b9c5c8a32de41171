#pragma once

#include <string>

#include "common/storage/StoreWorkspace.hpp"
#include "linhash/index/Index.hpp"

namespace linhash::index {

/// Visits every entry of a damaged index whose pages are sound, and says what is lost in the
/// workspace's notes. Returns true if those are all the entries that the header counts.
///
/// It opens the file as any reader does, so it recovers from a crash first. It throws
/// CorruptionError for a file that is no index of this version, or is half changed and lacks its
/// journal: nothing in such a file tells the committed entries from the others.
bool salvage(const common::StoreWorkspace& workspace, const std::string& path,
             const Index::EntryVisitor& visit);

}  // namespace linhash::index
