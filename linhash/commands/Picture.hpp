#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/Error.hpp"
#include "common/text/LineReader.hpp"
#include "linhash/commands/CourseOptions.hpp"

namespace linhash {

/// An index as `print` writes it. It is well formed, but may break the rules of its scheme.
struct Picture {
  /// A bucket, or a slot of the directory.
  struct Row {
    std::uint64_t line = 0;
    bool has_arrow = false;
    std::vector<std::string> labels;
    unsigned local_depth = 0;
    std::optional<std::string> same_as;           ///< A label, in place of the pages.
    std::vector<std::vector<std::string>> pages;  ///< The keys of each.

    /// What messages call it: its first label.
    std::string name() const { return labels.empty() ? "0" : common::printable(labels.front()); }
  };

  std::string file;
  std::uint64_t first_line = 0;
  PromptScheme scheme = PromptScheme::kLinear;
  unsigned level = 0;
  unsigned global_depth = 0;
  std::size_t slots = 0;
  std::vector<Row> rows;  ///< At least one.
};

/// Reads all of `lines`, where white space and line breaks matter only between two keys or labels.
/// Throws common::InputError.
Picture read_picture(common::LineReader& lines, common::KeyForm keys);

}  // namespace linhash
