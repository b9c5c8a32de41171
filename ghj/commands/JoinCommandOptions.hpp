#pragma once

#include <string>
#include <vector>

#include "common/cli/SpillOptions.hpp"
#include "ghj/tables/TableJoin.hpp"

namespace ghj::tables {

/// The command line of `GHJ join`.
struct JoinCommandOptions {
  /// Throws UsageError or HelpRequest.
  JoinCommandOptions(const common::Context& context, common::Arguments arguments);

  std::vector<std::string> paths;
  BySide<std::vector<common::ColumnSpec>> keys;
  BySide<common::TableOptions> tables;
  TableJoinOptions join;
  ColumnOptions columns;
  bool keep_format = false;
  common::SpillOptions spill;
};

}  // namespace ghj::tables
