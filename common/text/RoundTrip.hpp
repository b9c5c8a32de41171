#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "common/text/Converter.hpp"

namespace common {

/// Checks that a conversion loses nothing, by converting its result back. iconv does not tell:
/// CP932 has two codes for some characters, and CP1258 joins a letter and its accent.
class RoundTrip {
 public:
  /// Null for an encoding that needs no check. `reverse` is the opposite of what is checked.
  static std::unique_ptr<RoundTrip> if_needed(std::string_view encoding,
                                              Converter::Direction reverse);
  RoundTrip(std::string_view encoding, Converter::Direction reverse) : back_(encoding, reverse) {}

  /// Gets the input and output of each step of the conversion. Returns false once something has
  /// come back changed.
  bool survives(std::string_view used, std::string_view made);
  /// The same, after the last step.
  bool survives_end();

  /// What was used, from the first character that has not come back.
  std::string_view lost() const { return expected_; }

 private:
  bool matches(std::string_view bytes);

  Converter back_;
  std::string expected_;
};

}  // namespace common
