#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "common/storage/StoreWorkspace.hpp"
#include "linhash/index/format/Header.hpp"

// Compares the schemes on integer keys under the identity hash, where skew shows.

namespace linhash::index {

struct WorkloadOptions {
  std::uint32_t keys = 10'000;  ///< As many entries are loaded, unmeasured, before the operations.
  std::uint32_t operations = 3'000;
  std::uint32_t page_bytes = 1024;
  std::uint64_t seed = 1;
};

/// The cost of one operation, on average.
struct WorkloadResult {
  std::string_view distribution;
  std::string_view mix;
  SchemeKind scheme;
  double microseconds;
  double page_reads;
  double page_writes;
};

/// Gives each scheme the same operations, for each distribution of keys and each mix. The indexes
/// are temporary files, and are never synced.
void run_workloads(const common::StoreWorkspace& workspace, const WorkloadOptions& options,
                   const std::function<void(const WorkloadResult&)>& report);

}  // namespace linhash::index
