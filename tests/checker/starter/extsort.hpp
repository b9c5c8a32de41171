#pragma once

// The headers of part 2, as the starter code's main.cpp expects them.

#include "extsort/ExtSortRange.hpp"
#include "tests/checker/starter/Constant.hpp"

STARTER_CONSTANT(extsort, TUPLE_SIZE);
STARTER_CONSTANT(extsort, PAGE_SIZE);
STARTER_CONSTANT(extsort, MEM_BUFFER_SIZE);

struct Page : extsort::Page {
  Page() : extsort::Page(::PAGE_SIZE / ::TUPLE_SIZE) {}
};

struct ExtSortRange : extsort::ExtSortRange {
  ExtSortRange()
      : extsort::ExtSortRange(extsort::Config{.tuple_size = ::TUPLE_SIZE,
                                              .page_size = ::PAGE_SIZE,
                                              .mem_buffer_size = ::MEM_BUFFER_SIZE,
                                              .format = extsort::Format::kStarter}) {}
};
