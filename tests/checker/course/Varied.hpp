#pragma once

// COURSE_CONSTANT(TYPE, NAME, POSITION) defines a constant that the checker varies. It gets its
// value at run time, so that one program serves every case. Code that needs the value sooner, as
// the size of an array for instance, is compiled once for each set, with -DFIXED_CONSTANTS=4,2.

// The course's compilers brought these in with any standard header.
#include <cstdint>
#include <limits>

namespace harness {

constexpr int kMaxConstants = 3;
extern unsigned int unsigned_constants[kMaxConstants];
extern int int_constants[kMaxConstants];

}  // namespace harness

#ifdef FIXED_CONSTANTS
namespace harness {
constexpr int kFixedConstants[] = {FIXED_CONSTANTS};
}
#define COURSE_CONSTANT(type, name, position) \
  constexpr type name = harness::kFixedConstants[position]
#else
// A reference is bound before any code runs, so the student's global variables can use it.
#define COURSE_CONSTANT(type, name, position) \
  static const type& name = harness::type##_constants[position]
#endif
