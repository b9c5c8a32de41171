#include "linhash/index/Workload.hpp"

#include <array>
#include <chrono>
#include <cmath>
#include <string>

#include "common/keys/Random.hpp"
#include "linhash/index/Index.hpp"

namespace linhash::index {
namespace {

using common::Random;

struct Distribution {
  std::string_view name;
  std::uint64_t (*draw)(Random&, std::uint32_t keys);
};

constexpr std::array<Distribution, 3> kDistributions = {{
    {"uniform", [](Random& random, std::uint32_t keys) { return random.below(keys); }},
    // Key k comes with a probability close to 1 / (k + 1).
    {"zipf",
     [](Random& random, std::uint32_t keys) {
       return static_cast<std::uint64_t>(std::pow(keys + 1.0, random.fraction())) - 1;
     }},
    {"multiples-of-256",
     [](Random& random, std::uint32_t keys) { return 256 * random.below(keys); }},
}};

/// The operations that are neither of these are removals.
struct Mix {
  std::string_view name;
  std::uint64_t search_percent;
  std::uint64_t insert_percent;
};

constexpr std::array<Mix, 4> kMixes = {{
    {"read-only", 100, 0},
    {"read-mostly", 90, 5},
    {"read-write", 34, 33},
    {"no-delete", 50, 50},
}};

WorkloadResult run_one(const common::StoreWorkspace& workspace, const WorkloadOptions& options,
                       const Distribution& distribution, const Mix& mix, SchemeKind scheme) {
  constexpr std::string_view kValue = "record-id";
  const Settings settings{.scheme = scheme,
                          .hash = HashKind::kIdentity,
                          .page_bytes = options.page_bytes,
                          .initial_buckets = default_buckets(scheme)};
  Index index(workspace, workspace.temporary_directory, common::Access::kScratch, settings);
  Random random(options.seed);
  const auto next_key = [&] { return std::to_string(distribution.draw(random, options.keys)); };
  for (std::uint32_t i = 0; i < options.keys; ++i) index.insert(next_key(), kValue);
  index.pool().flush();

  const common::PageCounts before = index.pool().counts();
  const auto start = std::chrono::steady_clock::now();
  for (std::uint32_t i = 0; i < options.operations; ++i) {
    const std::uint64_t choice = random.below(100);
    if (choice < mix.search_percent) {
      index.search(next_key());
    } else if (choice < mix.search_percent + mix.insert_percent) {
      index.insert(next_key(), kValue);
    } else {
      index.remove(next_key(), kValue);
    }
  }
  index.pool().flush();
  const std::chrono::duration<double, std::micro> time = std::chrono::steady_clock::now() - start;
  const common::PageCounts after = index.pool().counts();
  return {.distribution = distribution.name,
          .mix = mix.name,
          .scheme = scheme,
          .microseconds = time.count() / options.operations,
          .page_reads = static_cast<double>(after.reads - before.reads) / options.operations,
          .page_writes = static_cast<double>(after.writes - before.writes) / options.operations};
}

}  // namespace

void run_workloads(const common::StoreWorkspace& workspace, const WorkloadOptions& options,
                   const std::function<void(const WorkloadResult&)>& report) {
  for (const Distribution& distribution : kDistributions) {
    for (const Mix& mix : kMixes) {
      for (const auto scheme :
           {SchemeKind::kStatic, SchemeKind::kExtendible, SchemeKind::kLinear}) {
        report(run_one(workspace, options, distribution, mix, scheme));
      }
    }
  }
}

}  // namespace linhash::index
