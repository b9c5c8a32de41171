#pragma once

#include <string_view>
#include <vector>

namespace linhash::malh {

/// A text in which each % stands for any run of characters, even an empty one.
class Pattern {
 public:
  static constexpr char kAnyRun = '%';

  /// `text` has a % in it, and must outlive the pattern.
  explicit Pattern(std::string_view text);

  bool matches(std::string_view value) const;

 private:
  std::string_view start_;                ///< Before the first %.
  std::vector<std::string_view> pieces_;  ///< Between two, and not empty.
  std::string_view end_;                  ///< After the last.
};

}  // namespace linhash::malh
