#pragma once

#include "../Varied.hpp"

COURSE_CONSTANT(unsigned, TUPLE_SIZE, 0);
COURSE_CONSTANT(unsigned, PAGE_SIZE, 1);
COURSE_CONSTANT(unsigned, MEM_BUFFER_SIZE, 2);
