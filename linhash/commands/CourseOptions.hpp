#pragma once

#include <string>

#include "common/cli/OptionParser.hpp"
#include "common/text/TextDecoder.hpp"
#include "common/trace/Trace.hpp"
#include "linhash/constants.hpp"

namespace linhash {

enum class PromptScheme { kLinear, kExtendible, kStatic };

/// What the command line tells the hashing prompt.
struct CourseOptions {
  Config config;
  PromptScheme scheme = PromptScheme::kLinear;
  bool has_split = false;
  bool has_bits = false;

  // `add_to` leaves these to the command.
  common::TextOptions text;
  common::TraceOptions tracing;

  /// Declares the options that describe the index and its keys.
  void add_to(common::OptionParser& parser);
  /// After parsing: throws common::UsageError if they contradict each other.
  void check() const;
};

}  // namespace linhash
