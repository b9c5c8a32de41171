#pragma once

#include <string>

#include "common/trace/Trace.hpp"
#include "linhash/commands/StoreCommand.hpp"

namespace linhash::malh {

/// The trace of a command on `relation`. Throws if the page cannot be created, or would take the
/// place of a relation's file.
common::Trace start_trace(StoreCommand& command, const common::TraceOptions& options,
                          const std::string& relation);

}  // namespace linhash::malh
