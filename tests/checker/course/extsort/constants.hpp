#pragma once

#include <climits>

#include "../Varied.hpp"

// musl's <limits.h> defines this as a macro. It is included above so that it cannot do so later.
#undef PAGE_SIZE

COURSE_CONSTANT(unsigned, TUPLE_SIZE, 0);
COURSE_CONSTANT(unsigned, PAGE_SIZE, 1);
COURSE_CONSTANT(unsigned, MEM_BUFFER_SIZE, 2);
