# What the project needs of the machine that builds it.
include(CheckCXXSourceCompiles)

set(least_version 14)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  set(least_version 11)
endif()
if(CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL least_version)
  check_cxx_source_compiles("#include <version>\nint main() { return __cpp_lib_ranges; }" HAVE_RANGES)
endif()
if(NOT HAVE_RANGES)
  unset(HAVE_RANGES CACHE)
  message(FATAL_ERROR
    "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} or its library is too old for C++20. "
    "Use GCC 11, Clang 14 (16 with libc++) or Xcode 15, or later: "
    "remove the build folder, and run, for example, CXX=g++-12 make")
endif()

# Where there is a separate libiconv, as in Conda, its iconv.h hides the C library's. Then the
# programs have to link with it, and find it again once they are installed.
find_library(SEPARATE_ICONV iconv)
if(SEPARATE_ICONV)
  set(Iconv_IS_BUILT_IN FALSE)
endif()
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
