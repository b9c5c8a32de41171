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
  /// Null for an encoding that needs no check. `way_back` is the opposite of what is checked.
  static std::unique_ptr<RoundTrip> if_needed(std::string_view encoding,
                                              Converter::Direction way_back);
  RoundTrip(std::string_view encoding, Converter::Direction way_back) : back_(encoding, way_back) {}

  /// Is shown each step of the conversion. Returns false once something has come back changed.
  bool survives(std::string_view used, std::string_view made);
  /// The same, after the last step.
  bool survives_end();

  /// What was used, from the first character that has not come back.
  std::string_view lost() const { return awaited_; }

 private:
  bool arrives(std::string_view bytes);

  Converter back_;
  std::string awaited_;
};

}  // namespace common
