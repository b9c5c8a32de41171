#pragma once

#include <functional>
#include <string>
#include <vector>

#include "common/cli/OptionParser.hpp"

namespace extsort::files {

/// Rewrites the two obsolete forms of sort's arguments that no table of options can describe:
/// `+POS [-POS]` becomes -k, and -y takes the next word only if that is a number.
/// A word for which `is_file` says yes stays an operand. Throws UsageError.
std::vector<std::string> rewrite_obsolete_arguments(
    common::Arguments arguments, const common::OptionParser& parser,
    const std::function<bool(const std::string&)>& is_file);

}  // namespace extsort::files
