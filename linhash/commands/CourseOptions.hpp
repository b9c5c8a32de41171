#pragma once

#include "common/cli/OptionParser.hpp"
#include "common/cli/Prompt.hpp"
#include "common/text/TextDecoder.hpp"
#include "common/trace/Trace.hpp"
#include "linhash/IndexState.hpp"
#include "linhash/constants.hpp"

namespace linhash {

enum class PromptScheme { kLinear, kExtendible, kStatic };

/// What the command line tells the hashing prompt.
struct CourseOptions {
  Config config;
  PromptScheme scheme = PromptScheme::kLinear;
  bool binary_keys = false;
  bool has_scheme = false;
  bool has_buckets = false;
  bool has_split = false;
  bool has_bits = false;

  // `add_to` leaves these to the command.
  common::TextOptions text;
  common::TraceOptions tracing;
  bool stats = false;
  IndexState start;

  /// Declares the options that describe the index and its keys.
  void add_to(common::OptionParser& parser);
  /// After parsing: throws common::UsageError if they contradict each other.
  void check() const;
  /// After parsing: gives a note on a load that looks like a percentage.
  void note_odd_load(const common::Context& context) const;

  common::KeyForm key_form() const;
};

}  // namespace linhash
