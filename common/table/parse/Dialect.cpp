#include "common/table/parse/Dialect.hpp"

#include "common/Error.hpp"

namespace common {

std::string separator_name(const Dialect& dialect) {
  if (dialect.spacing == Dialect::Spacing::kAligned) return "whitespace";
  const char separator = dialect.separator;
  const std::string name = separator == ','    ? "comma"
                           : separator == ';'  ? "semicolon"
                           : separator == '\t' ? "tab"
                                               : quote({&separator, 1});
  return dialect.spacing == Dialect::Spacing::kNone ? name : name + " and space";
}

}  // namespace common
