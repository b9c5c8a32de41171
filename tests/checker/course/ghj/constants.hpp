#pragma once

#include "../Varied.hpp"

using uint = unsigned int;

#ifdef STARTER_OF_2018
using course_int = int;
COURSE_CONSTANT(int, RECORDS_PER_PAGE, 0);
COURSE_CONSTANT(int, MEM_SIZE_IN_PAGE, 1);
#else
using course_int = uint;
COURSE_CONSTANT(unsigned, RECORDS_PER_PAGE, 0);
COURSE_CONSTANT(unsigned, MEM_SIZE_IN_PAGE, 1);
#endif
constexpr course_int DISK_SIZE_IN_PAGE = 999;
