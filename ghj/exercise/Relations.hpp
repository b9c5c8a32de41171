#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "common/keys/Random.hpp"
#include "ghj/Config.hpp"
#include "ghj/Disk.hpp"
#include "ghj/Record.hpp"

namespace ghj {

/// The data of a problem.
struct Relations {
  std::vector<Record> left;
  std::vector<Record> right;
};

/// Relations of these sizes, each at least 4 and together at most 40, whose join has four pairs.
/// The left keys are distinct: one has two partners, two have one, and the others none.
Relations draw_relations(common::Random& random, const Config& config, std::size_t left_records,
                         std::size_t right_records);

/// Puts `records` on fresh pages, as Disk::read_data would.
PageRange store_relation(const std::vector<Record>& records, const Config& config, Disk& disk);

}  // namespace ghj
