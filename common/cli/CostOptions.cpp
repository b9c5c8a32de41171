#include "common/cli/CostOptions.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "common/Error.hpp"
#include "common/cli/Values.hpp"

namespace common {
namespace {

/// "1960" for "1,960". Any other comma, as in "1,96" or "0,125", may be a decimal one.
std::string without_thousands_commas(const std::string& text) {
  if (text.find(',') == std::string::npos) return text;
  std::string digits = text;
  std::erase(digits, ',');
  std::string grouped = digits;
  for (std::size_t end = std::min(digits.find('.'), digits.size()); end > 3; end -= 3) {
    grouped.insert(end - 3, ",");
  }
  if (grouped != text || text.starts_with('0')) {
    throw UsageError(quote(text) + " has a comma that does not separate thousands");
  }
  return digits;
}

}  // namespace

void add_quantity(OptionParser& parser, std::string_view declaration, std::string help,
                  std::uint64_t& target, std::uint64_t min, std::uint64_t max) {
  parser.add(declaration, std::move(help), [&target, min, max](const std::string& value) {
    target = static_cast<std::uint64_t>(parse_integer(without_thousands_commas(value),
                                                      static_cast<std::int64_t>(min),
                                                      static_cast<std::int64_t>(max)));
  });
}

void add_real_quantity(OptionParser& parser, std::string_view declaration, std::string help,
                       std::optional<double>& target, double max) {
  parser.add(declaration, std::move(help), [&target, max](const std::string& value) {
    target = parse_real(without_thousands_commas(value), 0, max);
  });
}

}  // namespace common
