#pragma once

#include "common/cli/OptionParser.hpp"
#include "common/text/TextDecoder.hpp"
#include "common/trace/Trace.hpp"
#include "extsort/constants.hpp"

namespace extsort {

/// What the command line tells the sorting prompt.
struct CourseOptions {
  /// Until `check`, a size that was not given is 0.
  Config config{.tuple_size = 0, .page_size = 0, .mem_buffer_size = 0};
  bool words = false;

  // `add_to` leaves these to the command.
  common::TextOptions text;
  common::TraceOptions tracing;
  bool stats = false;

  /// Declares the options that describe the sort and its values.
  void add_to(common::OptionParser& parser);
  /// Once, after parsing: throws common::UsageError if they contradict each other, and gives the
  /// sizes their defaults.
  void check();
};

}  // namespace extsort
