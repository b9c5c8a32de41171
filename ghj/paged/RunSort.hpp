#pragma once

#include "ghj/paged/Layout.hpp"

namespace ghj::paged {

/// Turns each tuple of `run` into the number a * 2^32 + b, and sorts these by `a`, in place.
/// `scratch` should have spare_frames_for_sorting(). If it is empty, 32 KiB of the stack serve.
void sort_run(Tuples run, Frames scratch);

/// Enough for twice the average piece of a run that is cut into 256.
constexpr int spare_frames_for_sorting(int frames) { return frames / 128; }

}  // namespace ghj::paged
