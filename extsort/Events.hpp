#pragma once

#include <cstddef>

#include "common/trace/Observer.hpp"
#include "extsort/Page.hpp"

// What ExtSortRange reports. Each pass numbers its disk pages from 0, and the buffer's pages are
// numbered from 0 too.

namespace extsort {

struct SortBegun {
  const Pages& pages;
};

struct PassBegun {
  std::size_t run_pages;  ///< The length of the runs that it makes, or 0 if they vary.
};

/// Disk pages [begin, end) are to become one run.
struct RunBegun {
  std::size_t begin;
  std::size_t end;
};

struct PageRead {
  std::size_t disk_page;
  std::size_t buffer_page;
  const Page& page;
};

/// In pass 0: the values of all pages read for this run.
struct BufferSorted {
  const Page& values;
};

/// In replacement selection: a value has gone from the input page to the current set.
struct ValueAdmitted {
  int value;
  bool waits;  ///< For the next run.
};

/// In replacement selection: a value has gone from the current set to the output page.
struct ValueSelected {
  int value;
};

/// In later passes: a value has gone from an input page to the output page.
struct ValueMerged {
  int value;
  std::size_t buffer_page;
};

struct PageWritten {
  std::size_t buffer_page;
  std::size_t disk_page;
  const Page& page;
  bool ends_run = false;
};

struct SortEnded {};

using Observer =
    common::Observer<SortBegun, PassBegun, RunBegun, PageRead, BufferSorted, ValueMerged,
                     PageWritten, SortEnded, ValueAdmitted, ValueSelected>;

}  // namespace extsort
